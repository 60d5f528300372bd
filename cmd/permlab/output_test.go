package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/permlab/permlab/frame"
	"github.com/permlab/permlab/frame/parquet"
	"github.com/permlab/permlab/frame/xlsx"
)

func TestOutputFileKeepsEveryDigit(t *testing.T) {
	const last = "15511210043330985984000000" // 25!
	for extension, read := range map[string]func(string) (*frame.Frame, error){
		".csv": frame.ReadFile, ".json": frame.ReadFile, ".XLSX": xlsx.ReadFile, ".parquet": parquet.ReadFile,
	} {
		path := filepath.Join(t.TempDir(), "table"+extension)
		if r := runCommand(t, "unrank", "--n", "25", "--number", last, "-o", path); r != (result{}) {
			t.Fatalf("%s: %+v", extension, r)
		}
		if f, err := read(path); err != nil || f.Row(0).Text("number") != last {
			t.Errorf("%s: %v, %v", extension, f, err)
		}
	}
}

func TestFormatOverrulesTheExtension(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table.dat")
	r := runCommand(t, "rank", "2 1", "--format", "csv", "-o", path)
	if text, err := os.ReadFile(path); r.status != 0 || !strings.HasPrefix(string(text), "permutation,rank") {
		t.Errorf("%+v, %q, %v", r, text, err)
	}
}

// An hour's solving must not end in "no such folder".
func TestOutputIsCheckedBeforeTheWork(t *testing.T) {
	for want, c := range map[string]struct {
		flag, value string
		status      int
	}{
		"unknown format": {"--format", "xml", 2},
		".xlsx":          {"-o", "table.dat", 2},
		"no folder":      {"-o", filepath.Join(t.TempDir(), "missing", "table.csv"), 1},
	} {
		if r := runCommand(t, "solve", "ta120", "--time", "1h", c.flag, c.value); r.status != c.status || !strings.Contains(r.stderr, want) {
			t.Errorf("%s %s: %+v", c.flag, c.value, r)
		}
	}
}
