package picture

import (
	"bytes"
	"fmt"
	"image"
	"image/png"

	"github.com/HugoSmits86/nativewebp"
	"github.com/disintegration/imaging"
	"golang.org/x/image/webp"
)

// MediaType returns the type of a picture that Normalize made.
func MediaType(stored []byte) string {
	if at(stored, 0, pngMark) {
		return "image/png"
	}
	return "image/webp"
}

// compress prefers WebP, which is smaller.
func compress(img *image.NRGBA) ([]byte, error) {
	if file := faithfulWebP(img); file != nil {
		return file, nil
	}
	var file bytes.Buffer
	if err := png.Encode(&file, img); err != nil {
		return nil, fmt.Errorf("encoding PNG: %w", err)
	}
	return file.Bytes(), nil
}

// faithfulWebP returns nil unless the file decodes to the same pixels. For some pictures
// the encoder writes invalid Huffman tables and reports no error.
func faithfulWebP(img *image.NRGBA) []byte {
	var file bytes.Buffer
	if nativewebp.Encode(&file, img, nil) != nil {
		return nil
	}
	decoded, err := webp.Decode(bytes.NewReader(file.Bytes()))
	if err != nil || !bytes.Equal(imaging.Clone(decoded).Pix, img.Pix) {
		return nil
	}
	return file.Bytes()
}
