package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const trialNotebook = `{"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": [{"cell_type": "code",
	"metadata": {"tags": ["parameters"]}, "source": "divisor := 1\nfmt.Println(\"quotient\", 84/divisor)"}]}`

func writeTrialNotebook(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "trial.ipynb")
	if err := os.WriteFile(path, []byte(trialNotebook), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func textOfFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestRunPrintsWithParameters(t *testing.T) {
	if r := runCommand(t, "run", writeTrialNotebook(t), "-p", "divisor=2"); r.status != 0 || r.stdout != "quotient 42\n" {
		t.Errorf("%+v", r)
	}
}

func TestAFailedRunLeavesTheNotebookAlone(t *testing.T) {
	path := writeTrialNotebook(t)
	r := runCommand(t, "run", path, "-p", "divisor=0", "-o", path, "-o", path+".html")
	if r.status != 1 || !strings.Contains(r.stderr, "divide by zero") {
		t.Errorf("%+v", r)
	}
	if textOfFile(t, path) != trialNotebook || !strings.Contains(textOfFile(t, path+".html"), "divide by zero") {
		t.Error("the notebook changed, or the page lacks the error")
	}
}

func TestWrongNotebookCalls(t *testing.T) {
	path := writeTrialNotebook(t)
	for want, args := range map[string][]string{
		"it in .ipynb or .html":    {"run", path, "-o", "x.pdf"},
		"name=value":               {"run", path, "-p", "divisor"},
		"the notebook has divisor": {"run", path, "-p", "n=1"},
		"not a whole number":       {"run", path, "-p", "divisor=two"},
		"needs -o":                 {"run", path, "--no-execute"},
		"the notebooks are":        {"report", "--only", "nonsense"},
		"cannot name a kernel":     {"kernel", "install", "--prefix", t.TempDir(), "--name", "a/b"},
	} {
		if r := runCommand(t, args...); r.status != 2 || !strings.Contains(r.stderr, want) {
			t.Errorf("%v: %+v, want status 2 and %q", args, r, want)
		}
	}
}
