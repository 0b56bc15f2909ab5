package picture

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"image"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

func wantRefusal(t *testing.T, name string, file []byte, code apperr.Code, says string) {
	t.Helper()
	_, err := Normalize(file)
	if e, ok := errors.AsType[*apperr.Error](err); !ok || e.Code != code || !strings.Contains(e.Message, says) {
		t.Errorf("%s: got %v, want %s saying %q", name, err, code, says)
	}
}

// The headers below describe a picture and hold no pixels.

func pngHeader(depth, colorType, interlace byte, chunks ...[]byte) func(w, h int) []byte {
	return func(w, h int) []byte {
		size := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(w)), uint32(h))
		return slices.Concat([]byte("\x89PNG\r\n\x1a\n"), pngChunk("IHDR", append(size, depth, colorType, 0, 0, interlace)), slices.Concat(chunks...))
	}
}

func segment(marker byte, body ...byte) []byte {
	return append(binary.BigEndian.AppendUint16([]byte{0xff, marker}, uint16(len(body)+2)), body...)
}

// jpegHeader takes each component's id and sampling factors.
func jpegHeader(frame byte, after []byte, components ...byte) func(w, h int) []byte {
	return func(w, h int) []byte {
		body := []byte{8, byte(h >> 8), byte(h), byte(w >> 8), byte(w), byte(len(components) / 2)}
		for component := range slices.Chunk(components, 2) {
			body = append(body, component[0], component[1], 0)
		}
		return slices.Concat([]byte("\xff\xd8"), segment(frame, body...), segment(0xda), after)
	}
}

func webpHeader(flags byte, name string) func(w, h int) []byte {
	return func(w, h int) []byte {
		size := []byte{byte(w - 1), byte((w - 1) >> 8), 0, byte(h - 1), byte((h - 1) >> 8), 0}
		return chunk("RIFF", []byte("WEBP"), chunk("VP8X", []byte{flags, 0, 0, 0}, size), chunk(name, []byte{1}))
	}
}

func TestPictureThatNeedsTooMuchMemoryIsRefusedUnread(t *testing.T) {
	adobeRGB := segment(0xee, []byte("Adobe\x00\x64\x00\x00\x00\x00\x00")...)
	for name, c := range map[string]struct {
		header       func(w, h int) []byte
		fits, doesnt int
	}{
		"16-bit interlaced PNG":        {pngHeader(16, 6, 1), 4200, 4300},
		"16-bit PNG":                   {pngHeader(16, 2, 0), 5700, 6000},
		"interlaced PNG":               {pngHeader(8, 2, 1), 5700, 6000},
		"transparent 16-bit grey PNG":  {pngHeader(16, 0, 0, pngChunk("tRNS", []byte{0, 0})), 5700, 6000},
		"progressive JPEG":             {jpegHeader(0xc2, nil, 1, 0x22, 2, 0x11, 3, 0x11), 6000, 6300},
		"progressive 4:4:4 JPEG":       {jpegHeader(0xc2, nil, 1, 0x11, 2, 0x11, 3, 0x11), 4200, 4500},
		"progressive grey JPEG":        {jpegHeader(0xc2, nil, 1, 0x22), 7300, 7700},
		"CMYK JPEG":                    {jpegHeader(0xc0, nil, 1, 0x11, 2, 0x11, 3, 0x11, 4, 0x11), 5700, 6000},
		"RGB JPEG":                     {jpegHeader(0xc0, nil, 'R', 0x11, 'G', 0x11, 'B', 0x11), 6100, 6500},
		"JPEG marked RGB after a scan": {jpegHeader(0xc0, adobeRGB, 1, 0x11, 2, 0x11, 3, 0x11), 6100, 6500},
		"lossless WebP":                {webpHeader(0, "VP8L"), 3000, 3100},
		"lossy WebP with transparency": {webpHeader(0x10, "ALPH"), 2500, 2600},
	} {
		wantRefusal(t, name, c.header(c.doesnt, c.doesnt), apperr.TooLarge, "Make it smaller")
		// This one is let through to the decoder, which finds no pixels.
		wantRefusal(t, name, c.header(c.fits, c.fits), apperr.InvalidRequest, "incomplete")
	}
	late := pngHeader(16, 6, 1)(8000, 8000)
	wantRefusal(t, "a header that is not the first chunk", slices.Concat(late[:8], pngChunk("teXt", make([]byte, 13)), late[8:]), apperr.TooLarge, "Make it smaller")
	wantRefusal(t, "one long row", pngHeader(8, 6, 0)(60_000_000, 1), apperr.TooLarge, "Make it smaller")
}

func TestLargestPNGStaysWithinTheBoundAndLeavesNoGarbage(t *testing.T) {
	const side = 4200
	// Zeros are valid rows however they are divided. Each of the seven passes adds a byte a row.
	var pixels bytes.Buffer
	packer, _ := zlib.NewWriterLevel(&pixels, zlib.BestSpeed)
	for range side {
		_, _ = packer.Write(make([]byte, 8*side))
	}
	_, _ = packer.Write(make([]byte, side*15/8))
	_ = packer.Close()
	file := pngHeader(16, 6, 1, pngChunk("IDAT", pixels.Bytes()), pngChunk("IEND", nil))(side, side)

	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	normalized(t, file)
	runtime.ReadMemStats(&after)
	if taken := (after.TotalAlloc - before.TotalAlloc) >> 20; taken > 300 {
		t.Errorf("it took %d MiB", taken)
	}
	if after.HeapAlloc > before.HeapAlloc+16<<20 {
		t.Errorf("the heap went from %d to %d MiB", before.HeapAlloc>>20, after.HeapAlloc>>20)
	}
}

func TestFiftyMegapixelPhotoIsAccepted(t *testing.T) {
	photo := encode(t, "jpeg", image.NewYCbCr(image.Rect(0, 0, 8160, 6144), image.YCbCrSubsampleRatio420))
	// Phones append a video or a second picture.
	photo = append(photo, jpegHeader(0xc2, nil, 1, 0x11)(9000, 9000)...)
	photo = append(photo, make([]byte, MaxBytes-len(photo))...)
	if size := normalized(t, photo).Bounds().Size(); size != image.Pt(maxSide, maxSide) {
		t.Errorf("it became %v", size)
	}
}

func TestJPEGWithEndlessScansIsRefused(t *testing.T) {
	file := cjpeg(t, marked(64, 64), "-progressive")
	normalized(t, file)
	lastScan := file[bytes.LastIndex(file, []byte("\xff\xda")) : len(file)-2]
	wantRefusal(t, "200 scans", slices.Concat(file[:len(file)-2], bytes.Repeat(lastScan, 200), []byte("\xff\xd9")), apperr.InvalidRequest, "scans")
}
