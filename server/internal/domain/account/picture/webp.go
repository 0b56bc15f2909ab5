package picture

import (
	"encoding/binary"
	"slices"
)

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
// kind that the decoder reads. It returns a still as it is.
func firstFrame(file []byte) []byte {
	const frameHeader, hasAlpha = 16, 0x10
	frame := webpChunk(file, "ANMF")
	if len(frame) <= frameHeader {
		return file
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
