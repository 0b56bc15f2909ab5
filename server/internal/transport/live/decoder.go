package live

import (
	"bytes"
	"errors"

	"github.com/zishang520/socket.io/parsers/socket/v3/parser"
	"github.com/zishang520/socket.io/v3/pkg/types"
)

// maxValues bounds the objects, arrays and commas in a packet. Decoded, each takes up to 350 bytes,
// and the library keeps a connection's first packet for as long as it is open.
const maxValues = 32

var errPacket = errors.New("the packet is binary or has too many values")

// boundedParser refuses what no event of ours needs, before the library decodes it. The connection then closes.
type boundedParser struct{ parser.Parser }

func (p boundedParser) NewDecoder() parser.Decoder { return boundedDecoder{p.Parser.NewDecoder()} }

type boundedDecoder struct{ parser.Decoder }

func (d boundedDecoder) Add(data any) error {
	buffer, isText := data.(*types.StringBuffer)
	if !isText || buffer.Len() == 0 {
		return errPacket
	}
	packet := buffer.Bytes()
	if kind := parser.PacketType(packet[0] - '0'); kind == parser.BINARY_EVENT || kind == parser.BINARY_ACK {
		return errPacket
	}
	// Those inside strings count too, which spares parsing.
	if bytes.Count(packet, []byte("{"))+bytes.Count(packet, []byte("["))+bytes.Count(packet, []byte(",")) > maxValues {
		return errPacket
	}
	return d.Decoder.Add(data)
}
