package main

import (
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// solvedRow returns the one row of a table in CSV, by column.
func solvedRow(t *testing.T, table string) map[string]string {
	t.Helper()
	records, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil || len(records) != 2 {
		t.Fatalf("%v in %q", err, table)
	}
	row := map[string]string{}
	for i, name := range records[0] {
		row[name] = records[1][i]
	}
	return row
}

func solveOnce(t *testing.T, stdin string, args ...string) map[string]string {
	t.Helper()
	r := runCommandWithInput(t, stdin, slices.Concat([]string{"solve", "--format", "csv"}, args)...)
	if r.status != 0 {
		t.Fatalf("%v: %+v", args, r)
	}
	return solvedRow(t, r.stdout)
}

func TestSolveProvesAndWritesFiles(t *testing.T) {
	gantt, schedule := filepath.Join(t.TempDir(), "plan.svg"), filepath.Join(t.TempDir(), "plan.csv")
	row := solveOnce(t, "", "ta001", "--time", "1h", "--gantt", gantt, "--schedule", schedule)
	for name, want := range map[string]string{"instance": "ta001", "makespan": "1278", "lower_bound": "1278", "best_known": "1278", "optimal": "true"} {
		if row[name] != want {
			t.Errorf("%s is %q, want %q", name, row[name], want)
		}
	}
	if got := solvedRow(t, runCommand(t, "makespan", "ta001", "--order", row["order"], "--format", "csv").stdout); got["makespan"] != "1278" {
		t.Errorf("the order %s has the makespan %s", row["order"], got["makespan"])
	}
	if text, err := os.ReadFile(schedule); err != nil || strings.Count(string(text), "\n") != 1+20*5 {
		t.Errorf("the schedule: %v\n%s", err, text)
	}
	if text, err := os.ReadFile(gantt); err != nil || !strings.Contains(string(text), "<svg") {
		t.Errorf("the chart: %v", err)
	}
}

func TestSolveTakesBackWhatItPrints(t *testing.T) {
	for _, call := range [][]string{{"ta021", "200"}, {"ft06", "20000"}} {
		first := solveOnce(t, "", call[0], "--iterations", call[1])
		again := solveOnce(t, first["order"], call[0], "--iterations", "1", "--start", "-")
		if again["makespan"] > first["makespan"] || len(again["makespan"]) != len(first["makespan"]) {
			t.Errorf("%s: started from %s and ended at %s", call[0], first["makespan"], again["makespan"])
		}
	}
}

func TestSolveKeepsNamesAndUnits(t *testing.T) {
	const times = "job,saw,drill,paint,pack\nshaft,0.4,0.1,0.1,0.4\ngear,0.1,0.4,0.4,0.1\n"
	if row := solveOnce(t, times, "-"); row["makespan"] != "1.4" || !strings.Contains(row["order"], "gear") {
		t.Errorf("one order: %v", row)
	}
	if row := solveOnce(t, times, "-", "--plans", "--iterations", "1000"); row["makespan"] != "1.2" || strings.Count(row["order"], "|") != 3 {
		t.Errorf("an order per machine: %v", row)
	}
}

func TestSolvePrintsTheBestSoFarWhenInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var stdout, stderr strings.Builder
	status := execute(ctx, []string{"solve", "ta051", "--time", "1h", "--format", "csv"}, strings.NewReader(""), &stdout, &stderr)
	if row := solvedRow(t, stdout.String()); status != 1 || len(strings.Fields(row["order"])) != 50 || !strings.Contains(stderr.String(), "so far") {
		t.Errorf("status %d, %v, %q", status, row, stderr.String())
	}
}

func TestSolveRefusesWrongCalls(t *testing.T) {
	for _, args := range [][]string{
		{"--time", "0s"}, {"--time", "-1s"}, {"--time", "5"}, {"--iterations", "0"},
		{"--start", "1 2 3"}, {"--start", "1 2 | 2 1"}, {"--start", ""},
	} {
		if r := runCommand(t, append([]string{"solve", "ta001"}, args...)...); r.status != 2 || r.stdout != "" || !strings.Contains(r.stderr, args[0]) {
			t.Errorf("%v: %+v", args, r)
		}
	}
}
