// Package picture turns an uploaded image into a small, upright, square one without metadata.
package picture

import (
	"fmt"
	"image"
	"image/draw"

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

// Normalize returns the centre of a JPEG, PNG, WebP or GIF as a WebP or PNG of at most
// 256 × 256; of an animation, the first frame. A call can take up to 300 MiB, so callers should run one at a time.
func Normalize(data []byte) (out []byte, err error) {
	if len(data) > MaxBytes {
		return nil, apperr.Field(apperr.TooLarge, field, "That picture is larger than %d MiB. Choose a smaller one.", MaxBytes>>20)
	}
	f, err := detect(data)
	if err != nil {
		return nil, err
	}
	// The next call must not find this one's garbage still there.
	defer releaseSince(allocated())
	// The decoders are other people's code reading a stranger's bytes.
	defer func() {
		if r := recover(); r != nil {
			out, err = nil, f.unreadable(data, fmt.Errorf("panic: %v", r))
		}
	}()

	start := allocated()
	img, err := f.read(data)
	if err != nil {
		return nil, err
	}
	// Shrinking may copy the picture, into the room that the decoder's garbage takes.
	releaseSince(start)
	// A centred square is the same whichever way up, so turn the small one.
	return compress(upright(shrink(img), orientation(f.exif(data))))
}

func shrink(img image.Image) *image.NRGBA {
	bounds := img.Bounds()
	side := min(bounds.Dx(), bounds.Dy())
	corner := bounds.Min.Add(image.Pt((bounds.Dx()-side)/2, (bounds.Dy()-side)/2))
	square := image.Rectangle{Min: corner, Max: corner.Add(image.Pt(side, side))}
	switch whole := img.(type) {
	case *image.CMYK, *image.NYCbCrA:
		// imaging would read these through At, which allocates for every pixel.
		flat := image.NewRGBA(square)
		draw.Draw(flat, square, img, corner, draw.Src)
		img = flat
	case interface {
		SubImage(image.Rectangle) image.Image
	}:
		// SubImage shares the pixels that Crop would copy.
		img = whole.SubImage(square)
	default:
		img = imaging.Crop(img, square)
	}
	return imaging.Fit(img, maxSide, maxSide, imaging.CatmullRom)
}
