package roster

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Bounds on what excelize is given. It holds whole parts as structures many times their size, so bytes alone are no bound.
const (
	maxUnpacked       = 32 << 20
	maxParts          = 2000
	maxIndexElements  = 5_000
	maxStringElements = 400_000
	maxSheetElements  = 2_000_000
	maxDepth          = 32
	// These bound one tag, cell or shared string.
	maxItemBytes    = 32 << 10
	maxItemElements = 500
)

const rootRelationships = `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="r" ` +
	`Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument" Target="xl/workbook.xml"/></Relationships>`

func errDamagedWorkbook(cause error) error {
	return apperr.Invalid(field, "The workbook is damaged. Open it, and save it again as .xlsx or CSV UTF-8.").Because(cause)
}

func errWorkbookTooLarge(what string) error {
	return apperr.Field(apperr.TooLarge, field, "The workbook has %s. Copy the list of people into a new one, or save it as CSV UTF-8.", what)
}

// repack returns a workbook of only the parts that hold cells, each within bounds. Styles, pictures and macros are never unpacked.
func repack(data []byte) ([]byte, error) {
	// Counted first, since opening an archive takes memory for every part.
	if bytes.Count(data, []byte("PK\x01\x02")) > maxParts {
		return nil, errWorkbookTooLarge("too many parts")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, errDamagedWorkbook(err)
	}
	if err := refuseOtherArchive(archive); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	packed := zip.NewWriter(&out)
	add := func(name string, content []byte) {
		if w, err := packed.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate}); err == nil {
			_, _ = w.Write(content) // to memory
		}
	}
	add("_rels/.rels", []byte(rootRelationships))
	room, index, texts, sheets := uint64(maxUnpacked), maxIndexElements, maxStringElements, maxSheetElements
	for _, part := range archive.File {
		var elements *int
		switch name := partName(part); {
		case name == "xl/workbook.xml", name == "xl/_rels/workbook.xml.rels":
			elements = &index
		case name == "xl/sharedstrings.xml":
			elements = &texts
		case path.Dir(name) == "xl/worksheets" && path.Ext(name) == ".xml":
			elements = &sheets
		default:
			continue
		}
		if part.UncompressedSize64 > room {
			return nil, errWorkbookTooLarge("more than 32 MiB in it once unpacked")
		}
		room -= part.UncompressedSize64
		content, err := unpack(part)
		if err != nil {
			return nil, errDamagedWorkbook(err)
		}
		if err := checkPart(content, elements); err != nil {
			return nil, err
		}
		add(part.Name, content)
	}
	err = packed.Close()
	return out.Bytes(), err
}

func partName(part *zip.File) string { return strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/")) }

func refuseOtherArchive(archive *zip.Reader) error {
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(part *zip.File) bool { return partName(part) == name })
	}
	switch {
	case has("xl/workbook.xml"):
		return nil
	case has("mimetype"):
		return errOtherFormat("an OpenDocument file (.ods)")
	case has("xl/workbook.bin"):
		return errOtherFormat("a binary workbook (.xlsb)")
	}
	return errOtherFormat("a zip archive or a document, such as .numbers or .docx")
}

// unpack relies on archive/zip to fail a part that is longer than it claims.
func unpack(part *zip.File) ([]byte, error) {
	r, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	content := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	_, err = content.ReadFrom(r)
	return content.Bytes(), err
}

// checkPart also finds broken XML, at which excelize would end a sheet without a word.
func checkPart(content []byte, elements *int) error {
	for piece := range bytes.SplitSeq(content, []byte("<")) {
		if len(piece) > maxItemBytes {
			return errWorkbookTooLarge("a cell of more than 32 KiB")
		}
	}
	var (
		grid                           grid
		depth, itemDepth, itemElements int
		itemStart                      int64
	)
	for d := xml.NewDecoder(bytes.NewReader(content)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return errDamagedWorkbook(err)
		}
		if itemDepth > 0 && (itemElements > maxItemElements || d.InputOffset()-itemStart > maxItemBytes) {
			return errWorkbookTooLarge("a cell of more than 32 KiB or 500 pieces")
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth, itemElements, *elements = depth+1, itemElements+1, *elements-1
			if *elements < 0 || depth > maxDepth {
				return errWorkbookTooLarge("too many sheets, cells or texts")
			}
			if itemDepth == 0 {
				if err := grid.enter(token); err != nil {
					return err
				}
			} else if token.Name.Local == "c" || token.Name.Local == "row" {
				return errDamagedWorkbook(errors.New("a cell within a cell"))
			}
			if itemDepth == 0 && (token.Name.Local == "c" || token.Name.Local == "si") {
				itemDepth, itemElements, itemStart = depth, 0, d.InputOffset()
			}
		case xml.CharData:
			// An escape such as _x000D_ costs as much to decode as an element.
			itemElements += bytes.Count(token, []byte("_x"))
		case xml.EndElement:
			if depth == itemDepth {
				itemDepth = 0
			}
			depth--
		}
	}
}

// grid follows a sheet's rows and cells. excelize joins rows that are out of order, and fills in all before a far cell.
type grid struct{ row, cells int }

func (g *grid) enter(element xml.StartElement) error {
	var place string
	for _, attr := range element.Attr {
		if attr.Name.Local == "r" {
			if place != "" {
				return errDamagedWorkbook(errors.New("a cell or row in two places"))
			}
			place = attr.Value
		}
	}
	switch element.Name.Local {
	case "row":
		row := g.row + 1
		if place != "" {
			row, _ = strconv.Atoi(place)
		}
		if row <= g.row {
			return errDamagedWorkbook(errors.New("rows out of order"))
		}
		g.row, g.cells = row, 0
	case "c":
		// A far cell that is only formatted costs nothing, and one with a value is charged for as it is read.
		if g.cells++; g.cells > maxColumns {
			return errWorkbookTooLarge("more than 1,000 columns")
		}
		if _, _, err := excelize.CellNameToCoordinates(place); place != "" && err != nil {
			return errDamagedWorkbook(err)
		}
	}
	return nil
}
