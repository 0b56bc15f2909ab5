package roster

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

func zipOf(t testing.TB, parts map[string]string) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for name, content := range parts {
		part, _ := w.Create(name)
		_, _ = part.Write([]byte(content))
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func workbookOf(t testing.TB, rows, sharedStrings string) []byte {
	return zipOf(t, map[string]string{
		"xl/workbook.xml":            `<workbook xmlns="` + excelize.NameSpaceSpreadSheet.Value + `" xmlns:r="` + excelize.SourceRelationship.Value + `"><sheets><sheet name="A" sheetId="1" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Target="worksheets/sheet1.xml"/></Relationships>`,
		"xl/worksheets/sheet1.xml":   "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
		"xl/sharedStrings.xml":       `<sst xmlns="` + excelize.NameSpaceSpreadSheet.Value + `">` + sharedStrings + "</sst>",
	})
}

func TestWorkbookGivesItsFirstVisibleList(t *testing.T) {
	book := excelize.NewFile()
	_ = book.SetSheetRow("Sheet1", "A1", &[]any{"Read me", "first"})
	for _, sheet := range []string{"Old", "People"} {
		_, _ = book.NewSheet(sheet)
		_ = book.SetSheetRow(sheet, "B3", &[]any{"Username", "Name", "Enabled"})
		_ = book.SetSheetRow(sheet, "B4", &[]any{"007", sheet, true})
	}
	_ = book.SetSheetRow("People", "B900", &[]any{123456789012, "=1+1", false})
	_ = book.SetSheetRow("People", "B901", &[]any{"e3"})
	_ = book.SetSheetVisible("Old", false)
	_ = book.SetRowVisible("People", 900, false)
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	wantPeople(t, data.String(), Options{}, "007||People||; 123456789012||=1+1|||off; bad 901")
	if notes := fmt.Sprint(read(t, data.String()).Notes); !strings.Contains(notes, `"People"`) || !strings.Contains(notes, "filtered out were read too: 1") {
		t.Errorf("the notes are %s", notes)
	}
}

// wantCheapRefusal counts all that is allocated, which is more than is ever held at once.
func wantCheapRefusal(t *testing.T, name string, data []byte, code apperr.Code) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Read(data, Options{})
	runtime.ReadMemStats(&after)
	used := (after.TotalAlloc - before.TotalAlloc) >> 20
	t.Logf("%s: %d MiB: %v", name, used, err)
	if !apperr.Is(err, code) || used > 256 {
		t.Errorf("%s gave %v after %d MiB", name, err, used)
	}
}

func TestHostileWorkbooksAreRefusedCheaplyAndLeaveNoFiles(t *testing.T) {
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	const cell = `<c t="s"><v>0</v></c>`
	short, many := "<si><t>user</t></si>", strings.Repeat
	sheets := map[string]string{"xl/workbook.xml": ""}
	for i := range maxParts {
		sheets[fmt.Sprintf("xl/worksheets/sheet%d.xml", i)] = ""
	}
	for name, data := range map[string][]byte{
		"unpacked size":    workbookOf(t, many(" ", maxUnpacked), short),
		"many strings":     workbookOf(t, "", many("<si/>", 1<<20)),
		"repeated string":  workbookOf(t, many("<row>"+many(cell, 900)+"</row>", 20), "<si><r><t>"+many("a", 30_000)+"</t></r></si>"),
		"string of pieces": workbookOf(t, "", "<si>"+many("<r/>", 1000)+"</si>"),
		"escapes":          workbookOf(t, "", "<si><t>"+many("_x0041_", 4000)+"</t></si>"),
		"far cells":        workbookOf(t, many(`<row><c r="XFD1"><v>1</v></c></row>`, 5000), short),
		"wide row":         workbookOf(t, "<row>"+many(cell, 5000)+"</row>", short),
		"attributes":       workbookOf(t, "<row"+many(` a=""`, 1<<20)+"/>", short),
		"nesting":          workbookOf(t, many("<a>", 1<<20), short),
		"many parts":       zipOf(t, sheets),
		"many sheets":      zipOf(t, map[string]string{"xl/workbook.xml": "<workbook>" + many("<sheet/>", 1<<20)}),
	} {
		wantCheapRefusal(t, name, data, apperr.TooLarge)
	}
	list := "<row>" + cell + "</row><row><c><v>1</v></c></row>"
	wantCheapRefusal(t, "cut short", workbookOf(t, list+"<row><c>", short), apperr.InvalidRequest)
	wantCheapRefusal(t, "joined rows", workbookOf(t, list+`<row r="2"/>`, short), apperr.InvalidRequest)
	wantPeople(t, string(workbookOf(t, list+`<row r="1048576"><c><v>2</v></c><c r="XFD1048576"><v>3</v></c></row>`, short)), Options{}, "1||||; 2||||")
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestOpenDocumentIsRefusedByName(t *testing.T) {
	if _, err := Read(zipOf(t, map[string]string{"mimetype": ""}), Options{}); err == nil || !strings.Contains(err.Error(), "(.ods). Save") {
		t.Errorf("got %v", err)
	}
}

// Changing a workbook's own bytes would seldom get past the archive's checksums.
func FuzzAnySheetGivesPeopleOrAFault(f *testing.F) {
	f.Add(`<row r="1"><c r="A1" t="s"><v>0</v></c></row><row><c t="inlineStr" s="1"><is><t>a</t></is></c><c t="b"><f>A1</f><v>1</v></c></row>`, "<si><r><t>user</t></r></si>")
	f.Fuzz(func(t *testing.T, rows, sharedStrings string) {
		if _, err := Read(workbookOf(t, rows, sharedStrings), Options{}); err != nil && !apperr.Is(err, apperr.InvalidRequest) && !apperr.Is(err, apperr.TooLarge) {
			t.Fatal(err)
		}
	})
}
