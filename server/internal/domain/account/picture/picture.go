// Package picture turns an uploaded image into a small, upright, square WebP without metadata.
package picture

import (
	"bytes"
	"fmt"
	"image"

	"github.com/HugoSmits86/nativewebp"
	"github.com/disintegration/imaging"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// MaxBytes is the size of the largest upload.
const MaxBytes = 20 << 20

const (
	maxPixels = 64_000_000
	maxSide   = 256
	field     = "avatar"
)

// Normalize returns the centre of a JPEG, PNG, WebP or GIF as a WebP of at most
// 256 × 256; of an animation, the first frame. The largest images take several
// hundred megabytes to decode, so callers should run one call at a time.
func Normalize(data []byte) (out []byte, err error) {
	if len(data) > MaxBytes {
		return nil, apperr.Field(apperr.TooLarge, field, "That picture is larger than %d MiB. Choose a smaller one.", MaxBytes>>20)
	}
	f, err := detect(data)
	if err != nil {
		return nil, err
	}
	// The decoders are other people's code reading a stranger's bytes.
	defer func() {
		if r := recover(); r != nil {
			out, err = nil, f.damaged(fmt.Errorf("panic: %v", r))
		}
	}()

	img, err := f.read(data)
	if err != nil {
		return nil, err
	}
	// A centred square is the same whichever way up, so turn the small one.
	small := upright(shrink(img), orientation(f.exif(data)))
	var encoded bytes.Buffer
	if err := nativewebp.Encode(&encoded, small, nil); err != nil {
		return nil, fmt.Errorf("encoding WebP: %w", err)
	}
	return encoded.Bytes(), nil
}

func shrink(img image.Image) *image.NRGBA {
	bounds := img.Bounds()
	side := min(bounds.Dx(), bounds.Dy())
	corner := bounds.Min.Add(image.Pt((bounds.Dx()-side)/2, (bounds.Dy()-side)/2))
	square := image.Rectangle{Min: corner, Max: corner.Add(image.Pt(side, side))}
	// SubImage shares the pixels that Crop would copy.
	if whole, ok := img.(interface {
		SubImage(image.Rectangle) image.Image
	}); ok {
		img = whole.SubImage(square)
	} else {
		img = imaging.Crop(img, square)
	}
	return imaging.Fit(img, maxSide, maxSide, imaging.CatmullRom)
}
