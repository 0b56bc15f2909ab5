package backup_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/store/backup"
)

func sample(t testing.TB) []byte {
	var file bytes.Buffer
	w, err := backup.NewWriter(&file, 2, time.Unix(0, 0))
	err = errors.Join(err, w.Table(backup.Table{Name: "t", Columns: []string{"a", "b", "c", "d"}}), w.Row([]any{int64(1<<62 + 1), "x\ny", true, nil}), w.Close())
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func rows(file []byte) (text string, err error) {
	_, err = backup.Read(bytes.NewReader(file), func(t *backup.Table, row []any) error {
		text += fmt.Sprint(*t, row)
		return nil
	})
	return text, err
}

func TestDamageIsNoticedOrHarmless(t *testing.T) {
	file := sample(t)
	want, err := rows(file)
	if err != nil || want != "{t [a b c d]} [4611686018427387905 x\ny true <nil>]" {
		t.Fatalf("read %q, %v", want, err)
	}
	for i := range file {
		if _, err := rows(file[:i]); err == nil {
			t.Errorf("accepted the first %d bytes", i)
		}
		flipped := slices.Clone(file)
		flipped[i] ^= 0x10
		if got, err := rows(flipped); err == nil && got != want {
			t.Errorf("misread a change to byte %d as %q", i, got)
		}
	}
}

func FuzzRead(f *testing.F) {
	const header = `{"format":"stagedoor-backup"}` + "\n"
	for _, seed := range []string{"", header + `[1]`, header + `{"table":"t","columns":["a"]}` + "\n[1.5]", header + "null\n[]\n" + `{"rows":1}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var file bytes.Buffer
		zipper := gzip.NewWriter(&file)
		_, _ = zipper.Write([]byte(text))
		_ = zipper.Close()
		_, _ = backup.Read(&file, func(table *backup.Table, row []any) error {
			if len(row) != len(table.Columns) {
				t.Fatalf("%v does not fit %v", row, table)
			}
			return nil
		})
	})
}
