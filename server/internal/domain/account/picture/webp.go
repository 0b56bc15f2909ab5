package picture

import (
	"encoding/binary"
	"image"
	"io"
	"math"
	"slices"

	"golang.org/x/image/webp"
)

// decodeWebP corrects the colours of a lossy picture. Its samples have video's range, with white at 235,
// and the decoder returns them in a type that means JPEG's, with white at 255.
func decodeWebP(r io.Reader) (image.Image, error) {
	img, err := webp.Decode(r)
	switch lossy := img.(type) {
	case *image.YCbCr:
		toFullRange(lossy)
	case *image.NYCbCrA:
		toFullRange(&lossy.YCbCr)
	}
	return img, err
}

func toFullRange(img *image.YCbCr) {
	stretch(img.Y, 16, 0, 255.0/219)
	stretch(img.Cb, 128, 128, 255.0/224)
	stretch(img.Cr, 128, 128, 255.0/224)
}

// stretch moves the level from to the level to, and scales the distance of the others from it.
func stretch(plane []byte, from, to, scale float64) {
	var table [256]byte
	for level := range table {
		table[level] = byte(min(255, max(0, math.Round(to+(float64(level)-from)*scale))))
	}
	for i, level := range plane {
		plane[i] = table[level]
	}
}

func webpExif(file []byte) []byte { return webpChunk(file, "EXIF") }

func webpChunk(file []byte, name string) []byte {
	for rest := after(file, 12); len(rest) >= 8; {
		size := binary.LittleEndian.Uint32(rest[4:])
		body := rest[8:]
		if at(rest, 0, name) {
			return body[:len(body)-len(after(body, size))]
		}
		rest = after(after(body, size), size%2)
	}
	return nil
}

// firstFrame rewraps the first frame of an animated WebP as a still, the only
// kind that the decoder reads. It returns nil for a still.
func firstFrame(file []byte) []byte {
	const frameHeader, hasAlpha = 16, 0x10
	frame := webpChunk(file, "ANMF")
	if len(frame) <= frameHeader {
		return nil
	}
	dimensions, pixels := frame[6:12], frame[frameHeader:]
	flags := make([]byte, 4)
	if at(pixels, 0, "ALPH") {
		flags[0] = hasAlpha
	}
	return chunk("RIFF", []byte("WEBP"), chunk("VP8X", flags, dimensions), pixels)
}

func chunk(name string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(binary.LittleEndian.AppendUint32([]byte(name), uint32(len(body))), body, make([]byte, len(body)%2))
}
