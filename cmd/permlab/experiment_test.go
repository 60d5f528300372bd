package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestExperimentFromSpecToReport(t *testing.T) {
	t.Chdir(t.TempDir())
	spec := "instances: [ta001, ft06]\nseeds: 1-3\nmethods: [neh, {algorithm: blind, evaluations: 50}]\n"
	if err := os.WriteFile("study.yaml", []byte(spec), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		args           string
		status         int
		stdout, stderr string
	}{
		{"status --dir out", 1, "", "holds no experiment"},
		{"run study.yaml --dir out", 1, "", "neh failed on ft06: "},
		{"status --dir out --format csv", 0, "\nneh,2,1,1,0,0,", "7 of 8 trials done, 1 failed"},
		{"status out --failed --format csv", 0, "\nft06,neh,,", ""},
		{"results out --format csv", 0, "\nta001,20,5,neh,neh,,,,1286,1278,", ""}, // NEH's published makespan
		{"results out --traces --format csv", 0, "\nft06,blind evaluations=50,3,1,", ""},
		{"report --dir out", 0, "", filepath.Join("out", "report.html")},
		{"cancel --dir out", 0, "", "cancelled: 0"},
		{"run missing.toml --dir out", 1, "", "missing.toml: "},
		{"run study.yaml", 2, "", "--dir"},
		{"run study.yaml --dir out --partition p", 2, "", "needs --slurm"},
		{"run study.yaml --dir out --slurm --time soon", 2, "", "time limit"},
		{"run study.yaml --dir out --workers -1", 2, "", "negative"},
		{"report out -o a.pdf", 2, "", ".html"},
		{"status", 2, "", "--dir"},
	} {
		r := runCommand(t, strings.Fields("experiment "+c.args)...)
		if r.status != c.status || !strings.Contains(r.stdout, c.stdout) || !strings.Contains(r.stderr, c.stderr) {
			t.Errorf("%s: %+v", c.args, r)
		}
	}
}
