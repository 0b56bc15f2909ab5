package picture

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"math/rand/v2"
	"net/http"
	"os/exec"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

// These tests use libwebp and libjpeg-turbo, which are what browsers use.

func run(t *testing.T, input []byte, program string, args ...string) []byte {
	t.Helper()
	var complaint bytes.Buffer
	cmd := exec.CommandContext(t.Context(), testtool.Need(t, program), args...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaint
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s: %v: %s", program, err, &complaint)
	}
	return output
}

func cjpeg(t *testing.T, img image.Image, args ...string) []byte {
	t.Helper()
	ppm := fmt.Appendf(nil, "P6 %d %d 255\n", img.Bounds().Dx(), img.Bounds().Dy())
	for i, sample := range imaging.Clone(img).Pix {
		if i%4 != 3 {
			ppm = append(ppm, sample)
		}
	}
	return run(t, ppm, "cjpeg", args...)
}

// shown is what a browser makes of an upload once it is stored.
func shown(t *testing.T, upload []byte) *image.NRGBA {
	t.Helper()
	stored, err := Normalize(upload)
	if err != nil {
		t.Fatal(err)
	}
	if http.DetectContentType(stored) == "image/webp" {
		stored = run(t, stored, "dwebp", "-o", "-", "--", "-")
	}
	img, err := png.Decode(bytes.NewReader(stored))
	if err != nil {
		t.Fatal(err)
	}
	return imaging.Clone(img)
}

// spoiledByWebP is a grainy picture for which the WebP encoder writes a file that nothing decodes.
func spoiledByWebP() *image.NRGBA {
	random := rand.New(rand.NewPCG(17, 0))
	img, spread := image.NewNRGBA(image.Rect(0, 0, 256, 256)), 1+20*random.Float64()
	for i := range img.Pix {
		if img.Pix[i] = byte(128 + spread*random.NormFloat64()); i%4 == 3 {
			img.Pix[i] = 255
		}
	}
	return img
}

func TestPictureThatTheWebPEncoderSpoilsStillShows(t *testing.T) {
	for _, upload := range [][]byte{encode(t, "png", spoiledByWebP()), encode(t, "jpeg", marked(300, 300))} {
		original, err := imaging.Decode(bytes.NewReader(upload))
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(shown(t, upload).Pix, shrink(original).Pix) {
			t.Error("the pixels changed")
		}
	}
}

func TestLossyWebPKeepsItsColours(t *testing.T) {
	for _, want := range []color.NRGBA{{255, 255, 255, 255}, {0, 0, 0, 255}, {220, 30, 40, 255}, {20, 90, 230, 255}, {255, 255, 255, 128}} {
		upload := run(t, encode(t, "png", imaging.New(33, 33, want)), "cwebp", "-q", "95", "-o", "-", "--", "-")
		got := shown(t, upload).NRGBAAt(16, 16)
		for _, pair := range [][2]uint8{{got.R, want.R}, {got.G, want.G}, {got.B, want.B}, {got.A, want.A}} {
			if max(pair[0], pair[1])-min(pair[0], pair[1]) > 3 {
				t.Errorf("%v became %v", want, got)
				break
			}
		}
	}
}

func TestValidJPEGIsReadOrItsFormIsNamed(t *testing.T) {
	img := marked(200, 120)
	for _, args := range [][]string{
		{"-progressive"}, {"-restart", "1"}, {"-rgb"},
		{"-progressive", "-restart", "1", "-sample", "1x1"}, {"-progressive", "-restart", "1", "-grayscale"},
	} {
		if got := whiteCorner(shown(t, cjpeg(t, img, args...))); got != "NW" {
			t.Errorf("%v is white at %q", args, got)
		}
	}
	for says, args := range map[string][]string{
		"progressive with restart markers": {"-progressive", "-restart", "1"},
		"arithmetic coding":                {"-arithmetic"},
		"form of JPEG":                     {"-sample", "3x1"},
	} {
		wantRefusal(t, says, cjpeg(t, img, args...), apperr.InvalidRequest, says)
	}
	whole := cjpeg(t, img, "-progressive")
	wantRefusal(t, "half a file", whole[:len(whole)/2], apperr.InvalidRequest, "damaged")
}
