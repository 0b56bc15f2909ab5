package picture

import (
	"bytes"
	"errors"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"

	"golang.org/x/image/webp"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

const pngMark = "\x89PNG\r\n\x1a\n"

// format is one accepted kind of image. image.Decode is not used, as it takes
// any format that any linked package has registered.
type format struct {
	name   string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	exif   func(file []byte) []byte
	// memory returns the most bytes that decode will allocate.
	memory func(file []byte, size image.Config) int64
}

func detect(data []byte) (format, error) {
	switch {
	case len(data) == 0:
		return format{}, apperr.Invalid(field, "That file is empty.")
	case at(data, 0, "\xff\xd8\xff"):
		return format{"JPEG", jpeg.DecodeConfig, jpeg.Decode, jpegExif, jpegMemory}, nil
	case at(data, 0, pngMark):
		return format{"PNG", png.DecodeConfig, png.Decode, pngExif, pngMemory}, nil
	case at(data, 0, "GIF87a", "GIF89a"):
		return format{"GIF", gif.DecodeConfig, gif.Decode, func([]byte) []byte { return nil }, gifMemory}, nil
	case at(data, 0, "RIFF") && at(data, 8, "WEBP"):
		return format{"WebP", webp.DecodeConfig, decodeWebP, webpExif, webpMemory}, nil
	}
	if name := refusedName(data); name != "" {
		return format{}, apperr.Invalid(field, "%s files cannot be used. Save the picture as JPEG, PNG, WebP or GIF.", name)
	}
	return format{}, apperr.Invalid(field, "That file is not a JPEG, PNG, WebP or GIF picture.")
}

func refusedName(data []byte) string {
	head := data[:min(len(data), 1024)]
	switch {
	case at(data, 4, "ftyp") && at(data, 8, "avif", "avis"):
		return "AVIF"
	case at(data, 4, "ftyp") && at(data, 8, "hei", "hev", "mif1", "msf1"):
		return "HEIC"
	case at(data, 4, "ftyp"):
		return "Video"
	case at(data, 0, "II*\x00", "MM\x00*"):
		return "TIFF and camera raw"
	case at(data, 0, "BM"):
		return "BMP"
	case at(data, 0, "%PDF"):
		return "PDF"
	case at(data, 0, "8BPS"):
		return "Photoshop"
	case at(data, 0, "\x00\x00\x01\x00"):
		return "ICO"
	case at(data, 0, "\xff\x0a", "\x00\x00\x00\x0cJXL "):
		return "JPEG XL"
	case at(data, 0, "\x00\x00\x00\x0cjP  "):
		return "JPEG 2000"
	case bytes.Contains(head, []byte("<svg")):
		return "SVG"
	}
	return ""
}

// at reports whether one of the marks stands at offset.
func at(data []byte, offset int, marks ...string) bool {
	for _, mark := range marks {
		if len(data) >= offset && bytes.HasPrefix(data[offset:], []byte(mark)) {
			return true
		}
	}
	return false
}

// read decodes an image, if its headers show it to be small enough.
func (f format) read(data []byte) (image.Image, error) {
	// Receiving the upload left as much again in garbage.
	held := 2 * len(data)
	switch f.name {
	case "WebP":
		if frame := firstFrame(data); frame != nil {
			data, held = frame, held+2*len(frame)
		}
	case "JPEG":
		if err := checkJPEG(data); err != nil {
			return nil, err
		}
	}
	size, err := f.config(bytes.NewReader(data))
	if err != nil {
		return nil, f.unreadable(data, err)
	}
	if err := f.checkSize(data, size, held); err != nil {
		return nil, err
	}
	img, err := f.decode(bytes.NewReader(data))
	if err != nil {
		return nil, f.unreadable(data, err)
	}
	if img.Bounds().Empty() {
		return nil, f.unreadable(data, errors.New("no pixels"))
	}
	return img, nil
}

func (f format) unreadable(data []byte, cause error) error {
	if f.name == "JPEG" {
		if err := explainJPEG(data, cause); err != nil {
			return err
		}
	}
	return apperr.Invalid(field, "That %s file is damaged or incomplete. Save it again, or choose another.", f.name).Because(cause)
}
