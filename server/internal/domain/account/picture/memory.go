package picture

import (
	"encoding/binary"
	"image"
	"math"
	"runtime/debug"
	"runtime/metrics"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// An upload may add 300 MiB to the process. The decoders have no limit of their own, so what each will
// allocate is worked out from the file's headers first. Their garbage counts, as it may not be collected in time.
const (
	// maxMemory is for the upload and its decoding. The rest is for shrinking and encoding.
	maxMemory = 272 << 20
	// worthReleasing is how much garbage justifies a collection.
	worthReleasing = 16 << 20
)

// allocated returns how many bytes the process has ever allocated.
func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// releaseSince hands garbage back to the system. The runtime would wait until the heap had doubled.
func releaseSince(start uint64) {
	if allocated()-start >= worthReleasing {
		debug.FreeOSMemory()
	}
}

func area(size image.Config) int64 { return int64(size.Width) * int64(size.Height) }

// checkSize refuses a picture that has too many pixels, or whose decoding would not fit beside the held bytes.
func (f format) checkSize(file []byte, size image.Config, held int) error {
	if area(size) > maxPixels {
		return apperr.Field(apperr.TooLarge, field, "That picture is %d × %d, more than %d megapixels. Choose a smaller one.",
			size.Width, size.Height, maxPixels/1_000_000)
	}
	if int64(held)+f.memory(file, size) > maxMemory {
		return apperr.Field(apperr.TooLarge, field, "That picture is %d × %d, too large for this form of %s. Make it smaller, such as 2000 pixels on a side.",
			size.Width, size.Height, f.name)
	}
	return nil
}

func gifMemory(_ []byte, size image.Config) int64 {
	// A byte a pixel, and a copy if it is interlaced.
	return 2 * area(size)
}

func pngMemory(file []byte, size image.Config) int64 {
	const grey, paletted = 0, 3
	header := pngFind(file, "IHDR")
	if len(header) < 13 {
		return math.MaxInt32
	}
	depth, colorType, interlaced := header[8], header[9], header[12] != 0
	perPixel := int64(4)
	if colorType == paletted || colorType == grey && pngFind(file, "tRNS") == nil {
		perPixel = 1
	}
	if depth == 16 {
		perPixel *= 2
	}
	// Two rows are buffered, which matters when one row is most of the picture.
	rows := int64(2)
	if interlaced {
		// The seven passes are decoded apart and then merged. Their rows are shorter, but each has its own two.
		perPixel, rows = 2*perPixel, 4
	}
	return perPixel * (area(size) + rows*int64(size.Width))
}

// pngFind returns the rest of the file from the body of the first chunk with that name, or nil.
func pngFind(file []byte, name string) []byte {
	for rest := after(file, 8); len(rest) >= 12; rest = after(rest[12:], binary.BigEndian.Uint32(rest)) {
		if at(rest, 4, name) {
			return rest[8:]
		}
	}
	return nil
}

func jpegMemory(file []byte, size image.Config) int64 {
	layout := readJPEGLayout(file)
	// Planes are padded to whole blocks, of up to 32 pixels a side.
	padded := int64(size.Width+32) * int64(size.Height+32)
	samples := int64(0)
	for _, c := range layout.components {
		samples += padded * int64(c.blocks) / int64(layout.components[0].blocks)
	}
	total := samples
	if len(layout.components) == 4 {
		// The CMYK picture is built from the planes, and later copied as RGB.
		total = 8 * padded
	} else if layout.rgb {
		total += 4 * padded
	}
	if layout.progressive {
		// Every coefficient is kept until the last scan.
		total += 4 * samples
	}
	return total
}

func webpMemory(file []byte, size image.Config) int64 {
	// A lossless stream may declare 2,600 sets of Huffman tables in a few kilobytes, and only decoding it tells.
	const huffmanTables = 210 << 20
	// Four bytes a pixel, two for packed palette indexes, and under one for the transforms.
	lossless := huffmanTables + 7*area(size)
	// The planes, padded to whole blocks, and a copy of the stream.
	lossy := 2*int64(size.Width+16)*int64(size.Height+16) + int64(len(webpChunk(file, "VP8 ")))
	switch alpha := webpChunk(file, "ALPH"); {
	case len(alpha) > 0 && alpha[0]&3 != 0:
		// Its transparency is a lossless picture of its own.
		return lossless + lossy + area(size)
	case webpChunk(file, "VP8L") != nil:
		return lossless
	case len(alpha) > 0:
		// The transparency, and later a copy as RGBA.
		return lossy + 5*area(size)
	}
	return lossy
}
