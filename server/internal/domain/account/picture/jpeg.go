package picture

import (
	"encoding/binary"
	"errors"
	"image/jpeg"
	"iter"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// JPEG markers.
const (
	baselineFrame    = 0xc0
	extendedFrame    = 0xc1
	progressiveFrame = 0xc2
	endOfImage       = 0xd9
	startOfScan      = 0xda
	restartInterval  = 0xdd
	exifSegment      = 0xe1
	adobeSegment     = 0xee
)

// maxScans bounds the time of decoding: a scan of a few bytes makes a pass over every block. Encoders write about ten.
const maxScans = 100

// jpegSegments yields each marker and its body, skipping what lies between them as image/jpeg does.
func jpegSegments(file []byte) iter.Seq2[byte, []byte] {
	return func(yield func(byte, []byte) bool) {
		for rest := after(file, 2); len(rest) >= 4; {
			marker := rest[1]
			// Picture data, an escaped or padding 0xff, or a restart marker.
			if rest[0] != 0xff || marker == 0 || marker == 0xff || 0xd0 <= marker && marker <= 0xd7 {
				rest = rest[1:]
				continue
			}
			end := min(2+int(binary.BigEndian.Uint16(rest[2:])), len(rest))
			if marker == endOfImage || end < 4 || !yield(marker, rest[4:end]) {
				return
			}
			rest = rest[end:]
		}
	}
}

// jpegLayout is what the segments say about how a file is coded.
type jpegLayout struct {
	components                   []jpegComponent
	progressive, arithmetic, rgb bool
	scans                        int
	// restartsInSplitScan is true if a scan of one component, which has several blocks in a unit, has restart markers.
	// image/jpeg counts their interval in units where the standard counts blocks, and so loses its place.
	restartsInSplitScan bool
}

type jpegComponent struct {
	id byte
	// blocks is how many it has in one coded unit.
	blocks int
}

func readJPEGLayout(file []byte) (layout jpegLayout) {
	restarts := false
	for marker, body := range jpegSegments(file) {
		switch marker {
		case baselineFrame, extendedFrame, progressiveFrame:
			if layout.components == nil {
				layout.readFrame(marker, body)
			}
		case 0xc9, 0xca, 0xcb:
			layout.arithmetic = true
		case adobeSegment:
			layout.rgb = layout.rgb || at(body, 0, "Adobe") && at(body, 11, "\x00")
		case restartInterval:
			restarts = !at(body, 0, "\x00\x00")
		case startOfScan:
			layout.scans++
			if restarts && len(layout.components) > 1 && len(body) > 1 && body[0] == 1 {
				split := slices.ContainsFunc(layout.components, func(c jpegComponent) bool { return c.id == body[1] && c.blocks > 1 })
				layout.restartsInSplitScan = layout.restartsInSplitScan || split
			}
		}
	}
	return layout
}

func (l *jpegLayout) readFrame(marker byte, body []byte) {
	l.progressive = marker == progressiveFrame
	for rest := after(body, 6); len(rest) >= 3; rest = rest[3:] {
		l.components = append(l.components, jpegComponent{id: rest[0], blocks: max(1, int(rest[1]>>4)*int(rest[1]&0x0f))})
	}
	l.rgb = l.rgb || at(body, 6, "R")
}

func checkJPEG(file []byte) error {
	if readJPEGLayout(file).scans > maxScans {
		return unsupportedJPEG("it has too many scans")
	}
	return nil
}

// explainJPEG names the form of a file that may be valid though image/jpeg failed on it. Otherwise it returns nil.
func explainJPEG(file []byte, cause error) error {
	layout := readJPEGLayout(file)
	feature, unsupported := errors.AsType[jpeg.UnsupportedError](cause)
	switch {
	case layout.arithmetic:
		return unsupportedJPEG("arithmetic coding").Because(cause)
	case layout.restartsInSplitScan && layout.progressive:
		return unsupportedJPEG("progressive with restart markers").Because(cause)
	case layout.restartsInSplitScan:
		return unsupportedJPEG("separate scans with restart markers").Because(cause)
	case unsupported:
		return unsupportedJPEG(string(feature)).Because(cause)
	}
	return nil
}

func unsupportedJPEG(form string) *apperr.Error {
	return apperr.Invalid(field, "That form of JPEG is not supported (%s). Save it as a baseline JPEG or a PNG.", form)
}
