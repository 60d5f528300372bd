package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReportWithoutACCompiler(t *testing.T) {
	t.Setenv("CC", filepath.Join(t.TempDir(), "no-such-compiler"))
	dir := filepath.Join(t.TempDir(), "report")
	r := runCommand(t, "report", "--dir", dir)
	if _, err := os.Stat(dir); r.status != 1 || !strings.Contains(r.stderr, "C compiler") || !strings.Contains(r.stderr, "install") || err == nil {
		t.Errorf("%+v, want advice and no folder", r)
	}
	if r := runCommand(t, "report", "--dir", dir, "--no-execute", "--only", "2"); r.status != 0 {
		t.Fatalf("%+v", r)
	}
	if !strings.Contains(textOfFile(t, filepath.Join(dir, "index.html")), "02-ranking.html") {
		t.Error("the index does not lead to the page")
	}
}
