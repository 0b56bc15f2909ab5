package picture

import (
	"bytes"
	"encoding/binary"
	"image"

	"github.com/disintegration/imaging"
)

const exifMark = "Exif\x00\x00"

// upright undoes an EXIF orientation.
func upright(img *image.NRGBA, orientation int) *image.NRGBA {
	turn := map[int]func(image.Image) *image.NRGBA{
		2: imaging.FlipH, 3: imaging.Rotate180, 4: imaging.FlipV,
		5: imaging.Transpose, 6: imaging.Rotate270, 7: imaging.Transverse, 8: imaging.Rotate90,
	}[orientation]
	if turn == nil {
		return img
	}
	return turn(img)
}

// orientation reads the tag of that name. Broken metadata gives 0, as it is no
// reason to refuse a picture.
func orientation(exif []byte) int {
	const orientationTag, entryBytes = 0x0112, 12
	tiff := bytes.TrimPrefix(exif, []byte(exifMark))
	if len(tiff) < 8 {
		return 0
	}
	var order binary.ByteOrder = binary.BigEndian
	if at(tiff, 0, "II") {
		order = binary.LittleEndian
	}
	directory := after(tiff, order.Uint32(tiff[4:]))
	if len(directory) < 2 {
		return 0
	}
	entries := directory[2:]
	for n := order.Uint16(directory); n > 0 && len(entries) >= entryBytes; n-- {
		if order.Uint16(entries) == orientationTag {
			return int(order.Uint16(entries[8:]))
		}
		entries = entries[entryBytes:]
	}
	return 0
}

func jpegExif(file []byte) []byte {
	for marker, body := range jpegSegments(file) {
		if marker == exifSegment && at(body, 0, exifMark) {
			return body
		}
	}
	return nil
}

func pngExif(file []byte) []byte { return pngFind(file, "eXIf") }

// after returns what follows the first n bytes, which may be more than there are.
func after(data []byte, n uint32) []byte {
	return data[min(uint64(n), uint64(len(data))):]
}
