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

// format is one accepted kind of image. image.Decode is not used, as it takes
// any format that any linked package has registered.
type format struct {
	name   string
	config func(io.Reader) (image.Config, error)
	decode func(io.Reader) (image.Image, error)
	exif   func(file []byte) []byte
}

func detect(data []byte) (format, error) {
	switch {
	case len(data) == 0:
		return format{}, apperr.Invalid(field, "That file is empty.")
	case at(data, 0, "\xff\xd8\xff"):
		return format{"JPEG", jpeg.DecodeConfig, jpeg.Decode, jpegExif}, nil
	case at(data, 0, "\x89PNG\r\n\x1a\n"):
		return format{"PNG", png.DecodeConfig, png.Decode, pngExif}, nil
	case at(data, 0, "GIF87a", "GIF89a"):
		return format{"GIF", gif.DecodeConfig, gif.Decode, func([]byte) []byte { return nil }}, nil
	case at(data, 0, "RIFF") && at(data, 8, "WEBP"):
		return format{"WebP", webp.DecodeConfig, webp.Decode, webpExif}, nil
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

// read decodes an image, if its header shows it to be small enough.
func (f format) read(data []byte) (image.Image, error) {
	if f.name == "WebP" {
		data = firstFrame(data)
	}
	size, err := f.config(bytes.NewReader(data))
	if err != nil {
		return nil, f.damaged(err)
	}
	if int64(size.Width)*int64(size.Height) > maxPixels {
		return nil, apperr.Field(apperr.TooLarge, field, "That picture is %d × %d, more than %d megapixels. Choose a smaller one.",
			size.Width, size.Height, maxPixels/1_000_000)
	}
	img, err := f.decode(bytes.NewReader(data))
	if err != nil {
		return nil, f.damaged(err)
	}
	if img.Bounds().Empty() {
		return nil, f.damaged(errors.New("no pixels"))
	}
	return img, nil
}

func (f format) damaged(cause error) error {
	return apperr.Invalid(field, "That %s file is damaged or incomplete. Save it again, or choose another.", f.name).Because(cause)
}
