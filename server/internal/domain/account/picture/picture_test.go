package picture

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/HugoSmits86/nativewebp"
	"github.com/disintegration/imaging"
	"pgregory.net/rapid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// marked is black with a white top left quarter.
func marked(w, h int) image.Image {
	return imaging.Paste(imaging.New(w, h, color.Black), imaging.New(w/2, h/2, color.White), image.Point{})
}

func encode(t rapid.TB, name string, img image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	err := map[string]func(io.Writer) error{
		"jpeg": func(w io.Writer) error { return jpeg.Encode(w, img, nil) },
		"png":  func(w io.Writer) error { return png.Encode(w, img) },
		"gif":  func(w io.Writer) error { return gif.Encode(w, img, nil) },
		"webp": func(w io.Writer) error { return nativewebp.Encode(w, img, nil) },
	}[name](&file)
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func normalized(t rapid.TB, file []byte) image.Image {
	t.Helper()
	out, err := Normalize(file)
	if err != nil {
		t.Fatal(err)
	}
	if webpExif(out) != nil {
		t.Error("the metadata survived")
	}
	img, _, err := image.Decode(bytes.NewReader(out))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func whiteCorner(img image.Image) (found string) {
	last := img.Bounds().Dx() - 1
	for name, p := range map[string]image.Point{"NW": {0, 0}, "NE": {last, 0}, "SW": {0, last}, "SE": {last, last}} {
		if r, _, _, _ := img.At(p.X, p.Y).RGBA(); r > 0x8000 {
			found += name
		}
	}
	return found
}

func pngChunk(name string, body []byte) []byte {
	named := append([]byte(name), body...)
	return slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(body))), named,
		binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(named)))
}

func TestEveryFormatBecomesASquareThatIsNeverEnlarged(t *testing.T) {
	for _, name := range []string{"jpeg", "png", "gif", "webp"} {
		for size, side := range map[image.Point]int{{401, 300}: 256, {40, 90}: 40} {
			img := normalized(t, encode(t, name, marked(size.X, size.Y)))
			if img.Bounds().Size() != image.Pt(side, side) || whiteCorner(img) != "NW" {
				t.Errorf("%s of %v became %v, white at %q", name, size, img.Bounds(), whiteCorner(img))
			}
		}
	}
}

func TestPicturesAreTurnedUpright(t *testing.T) {
	img := marked(48, 32)
	j, p, w := encode(t, "jpeg", img), encode(t, "png", img), encode(t, "webp", img)
	for i, want := range []string{"NW", "NE", "SE", "SW", "NW", "NE", "SE", "SW"} {
		big := append([]byte("MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00"), byte(i+1), 0, 0)
		little := append([]byte("II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00"), byte(i+1), 0, 0, 0)
		for name, file := range map[string][]byte{
			"jpeg": slices.Concat(j[:2], []byte("\xff\xe1\x00\x04x\x00\xff\xe1\x00\x1e"+exifMark), big, j[2:]),
			"png":  slices.Concat(p[:33], pngChunk("eXIf", little), p[33:]),
			"webp": chunk("RIFF", []byte("WEBP"), chunk("VP8L", webpChunk(w, "VP8L")), chunk("EXIF", little)),
		} {
			if got := whiteCorner(normalized(t, file)); got != want {
				t.Errorf("%s with orientation %d is white at %q, want %s", name, i+1, got, want)
			}
		}
	}
}

func TestAnimatedWebPGivesItsFirstFrame(t *testing.T) {
	size := []byte{31, 0, 0, 31, 0, 0}
	frame := func(img image.Image) []byte {
		return chunk("ANMF", make([]byte, 6), size, make([]byte, 4), chunk("VP8L", webpChunk(encode(t, "webp", img), "VP8L")))
	}
	file := chunk("RIFF", []byte("WEBP"), chunk("VP8X", []byte{2, 0, 0, 0}, size), chunk("ANIM", make([]byte, 6)),
		frame(marked(32, 32)), frame(imaging.FlipH(marked(32, 32))))
	if got := whiteCorner(normalized(t, file)); got != "NW" {
		t.Errorf("white at %q", got)
	}
}

func TestSmallSquaresKeepEveryPixel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		side, shades := rapid.IntRange(1, 48).Draw(t, "side"), rapid.IntRange(1, 256).Draw(t, "shades")
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		img := image.NewNRGBA(image.Rect(0, 0, side, side))
		for i := range img.Pix {
			img.Pix[i] = 255 - byte(random.IntN(shades))
		}
		if !bytes.Equal(imaging.Clone(normalized(t, encode(t, "png", img))).Pix, img.Pix) {
			t.Fatal("the pixels changed")
		}
	})
}

func TestRefusalsSayWhy(t *testing.T) {
	small := encode(t, "png", marked(8, 8))
	hugeHeader := pngChunk("IHDR", []byte{0, 0, 0x1f, 0x41, 0, 0, 0x1f, 0x40, 8, 2, 0, 0, 0})
	for _, c := range []struct {
		file, says string
		code       apperr.Code
	}{
		{"", "empty", apperr.InvalidRequest},
		{"hello", "not a JPEG", apperr.InvalidRequest},
		{"\x00\x00\x00\x18ftypheic", "HEIC", apperr.InvalidRequest},
		{"\x00\x00\x00\x18ftypavif", "AVIF", apperr.InvalidRequest},
		{`<?xml version="1.0"?><svg/>`, "SVG", apperr.InvalidRequest},
		{"II*\x00", "TIFF", apperr.InvalidRequest},
		{string(small[:50]), "PNG file is damaged", apperr.InvalidRequest},
		{string(small[:8]) + string(hugeHeader), "8001 × 8000", apperr.TooLarge},
		{strings.Repeat("x", MaxBytes+1), "20 MiB", apperr.TooLarge},
	} {
		_, err := Normalize([]byte(c.file))
		if e, ok := errors.AsType[*apperr.Error](err); !ok || e.Code != c.code || !strings.Contains(e.Fields["avatar"], c.says) {
			t.Errorf("got %v, want %s saying %q", err, c.code, c.says)
		}
	}
}

func FuzzAnyFileGivesAPictureOrAFault(f *testing.F) {
	for _, name := range []string{"jpeg", "png", "gif", "webp"} {
		f.Add(encode(f, name, marked(6, 4)))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		out, err := Normalize(file)
		if apperr.Is(err, apperr.InvalidRequest) || apperr.Is(err, apperr.TooLarge) {
			return
		}
		if img, _, decodeErr := image.Decode(bytes.NewReader(out)); decodeErr != nil || img.Bounds().Dx() > maxSide {
			t.Fatalf("Normalize: %v; decoding its result: %v", err, decodeErr)
		}
	})
}
