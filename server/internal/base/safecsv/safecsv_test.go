package safecsv

import (
	"encoding/csv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func written(t rapid.TB, row ...string) string {
	var out strings.Builder
	w := NewWriter(&out)
	if err := w.Write(row); err != nil {
		t.Fatal(err)
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestOnlyFormulasAreChanged(t *testing.T) {
	got := written(t, "ada@example.org", "bamuko-tidosa", "a; b", "=1+1", "x;@SUM(A1)")
	if want := "ada@example.org,bamuko-tidosa,a; b,'=1+1,x;'@SUM(A1)\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoWayOfSplittingFindsAFormula(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		out := written(t, rapid.SliceOfN(rapid.StringMatching(`[-=+@a;,"\t\r\n ]{0,8}`), 2, 4).Draw(t, "row")...)
		cells, err := csv.NewReader(strings.NewReader(out)).Read()
		if err != nil {
			t.Fatal(err)
		}
		cells = append(cells, strings.FieldsFunc(out, func(r rune) bool { return strings.ContainsRune(";\t\r\n", r) })...)
		for _, cell := range cells {
			if strings.IndexAny(strings.TrimLeft(cell, "\" \t\r\n"), "-=+@") == 0 {
				t.Fatalf("%q holds the formula %q", out, cell)
			}
		}
	})
}
