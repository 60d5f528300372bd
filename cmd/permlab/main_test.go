package main

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

type result struct {
	stdout, stderr string
	status         int
}

func runCommand(t *testing.T, args ...string) result {
	t.Helper()
	return runCommandWithInput(t, "", args...)
}

func runCommandWithInput(t *testing.T, stdin string, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	status := execute(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return result{stdout.String(), stderr.String(), status}
}

func TestWrongCallsExitWith2(t *testing.T) {
	for _, args := range [][]string{{"nonsense"}, {"version", "extra"}, {"version", "--nonsense"}, {"kernel"}, {"kernel", "nonsense"}, {"unrank"}} {
		if r := runCommand(t, args...); r.status != 2 || r.stdout != "" || !strings.Contains(r.stderr, "--help") {
			t.Errorf("%v: %+v, want status 2 and a pointer to the help", args, r)
		}
	}
}

func TestVersion(t *testing.T) {
	if r := runCommand(t, "version"); r.status != 0 || !strings.HasPrefix(r.stdout, "permlab 1.") {
		t.Errorf("%+v", r)
	}
}

func TestShellCompletion(t *testing.T) {
	if r := runCommand(t, "completion", "bash"); r.status != 0 || !strings.Contains(r.stdout, "__start_permlab") {
		t.Errorf("status %d, %s", r.status, r.stderr)
	}
	if r := runCommand(t, cobra.ShellCompRequestCmd, "count", "--format", ""); !strings.Contains(r.stdout, "csv\n") {
		t.Errorf("%+v", r)
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	eachCommand(newRootCommand(), func(c *cobra.Command) {
		if !c.Hidden && !strings.Contains(c.Example, c.CommandPath()) {
			t.Errorf("%s has no example of itself", c.CommandPath())
		}
	})
}
