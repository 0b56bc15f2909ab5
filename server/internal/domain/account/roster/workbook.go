package roster

import (
	"bytes"
	"slices"
	"time"

	"github.com/xuri/excelize/v2"
)

const (
	// sheetSearch is how many sheets are looked at for a header.
	sheetSearch = 10
	// maxReadBytes bounds the cells as they are read, where one shared string counts each time that it is used.
	maxReadBytes = 32 << 20
	cellBytes    = 16
	// maxReadTime is for shared strings that are slow to decode, which excelize does at each use. A real list takes about a second.
	maxReadTime = 15 * time.Second
)

// readWorkbook reads the first visible sheet that lists people.
func (f *File) readWorkbook(data []byte, chosen choices) error {
	f.Format = "xlsx"
	safe, err := repack(data)
	if err != nil {
		return err
	}
	// With the two limits equal, excelize writes no temporary file.
	book, err := excelize.OpenReader(bytes.NewReader(safe), excelize.Options{UnzipSizeLimit: 2 * maxUnpacked, UnzipXMLSizeLimit: 2 * maxUnpacked})
	if err != nil {
		return errDamagedWorkbook(err)
	}
	defer book.Close()
	sheets := slices.DeleteFunc(book.GetSheetList(), func(name string) bool {
		visible, _ := book.GetSheetVisible(name)
		return !visible
	})
	var best worksheet
	budget, deadline := maxReadBytes, time.Now().Add(maxReadTime)
	for _, name := range sheets[:min(len(sheets), sheetSearch)] {
		sheet, err := readSheet(book, name, &budget, deadline)
		if err != nil {
			return err
		}
		var known bool
		sheet.table, known = findHeader([]reading{{head: slices.Values(sheet.records), rows: slices.Values(sheet.records)}}, chosen)
		if known || best.table.rows == nil {
			best = sheet
		}
		if known {
			break
		}
	}
	if len(sheets) > 1 {
		f.note("Only the sheet %q was read. To import another, move it to the front.", best.name)
	}
	if best.hidden > 0 {
		f.note("Rows that are hidden or filtered out were read too: %d. Delete them to leave them out.", best.hidden)
	}
	return f.readTable(best.table, chosen)
}

type worksheet struct {
	name    string
	records []record
	hidden  int
	table   table
}

func readSheet(book *excelize.File, name string, budget *int, deadline time.Time) (worksheet, error) {
	sheet := worksheet{name: name}
	rows, err := book.Rows(name)
	if err != nil {
		return sheet, errDamagedWorkbook(err)
	}
	defer rows.Close()
	for line := 1; rows.Next(); line++ {
		hidden := rows.GetRowOpts().Hidden
		cells, err := rows.Columns()
		if err != nil {
			return sheet, errDamagedWorkbook(err)
		}
		if time.Now().After(deadline) {
			return sheet, errWorkbookTooLarge("taken too long to read")
		}
		filled := false
		for i, cell := range cells {
			if *budget -= cellBytes + len(cell); *budget < 0 {
				return sheet, errWorkbookTooLarge("too much in its cells")
			}
			cells[i] = tidy(cell)
			filled = filled || cells[i] != ""
		}
		if !filled {
			continue
		}
		*budget -= 4 * cellBytes
		sheet.records = append(sheet.records, record{line: line, cells: cells})
		if hidden {
			sheet.hidden++
		}
	}
	if err := rows.Error(); err != nil {
		return sheet, errDamagedWorkbook(err)
	}
	return sheet, nil
}
