package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestParseTime(t *testing.T) {
	const day = 24 * time.Hour
	for text, want := range map[string]time.Duration{
		"90": 90 * time.Minute, "1:30": 90 * time.Second, "4:00:00": 4 * time.Hour, "2-3": 2*day + 3*time.Hour,
		"2-3:04": 2*day + 184*time.Minute, "1-0:0:5": day + 5*time.Second, "1h30m": 90 * time.Minute,
		"": 0, "0": 0, "-5m": 0, "soon": 0, "1:2:3:4": 0,
	} {
		if got, err := ParseTime(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestMaxTasks(t *testing.T) {
	for config, want := range map[string]int{
		"MaxArraySize            = 1001\nMaxJobCount = 10000":                            1001,
		"MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500\n": 500,
		"MaxArraySize = 0": 0,
		"":                 0,
	} {
		if got, err := maxTasks(config); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: %v, %v; want %v", config, got, err, want)
		}
	}
}

func TestScriptKeepsAnyPathWhole(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no shell")
	}
	const odd = "it's a \"b\" $HOME `id` \\n %j;*\n#SBATCH"
	a := Array{Dir: filepath.Join(t.TempDir(), odd), Command: []string{"printf", "<%s>", odd}}
	if err := os.Mkdir(a.Dir, 0o777); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", a.script())
	cmd.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=7")
	err := cmd.Run()
	if got, _ := os.ReadFile(filepath.Join(a.Dir, LogName(7))); err != nil || string(got) != "<"+odd+"><7>" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestScriptKeepsToItsCPUs(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("no shell")
	}
	a := Array{Dir: t.TempDir(), Command: []string{"sh", "-c", "printf $GOMAXPROCS"}}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", a.script())
	cmd.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=0", "SLURM_CPUS_PER_TASK=3", "GOMAXPROCS=64")
	err := cmd.Run()
	if got, _ := os.ReadFile(filepath.Join(a.Dir, LogName(0))); err != nil || string(got) != "3" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestClusterOf(t *testing.T) {
	t.Setenv("SBATCH_CLUSTERS", "")
	t.Setenv("SLURM_CLUSTERS", "usual")
	for options, want := range map[string]Cluster{
		"--mem=2G --cluster-constraint=x": "usual", "-M far": "far", "-Mfar": "far", "--clusters=far --mem=2G": "far",
		"--clusters far": "far", "--cluster=far": "far", "-Mall": "", "--clusters=a,b": "",
	} {
		if got, err := ClusterOf(strings.Fields(options)); got != want || (err == nil) != (want != "") {
			t.Errorf("%s: %q, %v; want %q", options, got, err, want)
		}
	}
}

func TestOptions(t *testing.T) {
	got := Array{Tasks: 10, Concurrency: 3, Time: 61 * time.Second, Account: "lab", After: []string{"4", "5"}}.options()
	for _, want := range []string{"--array=0-9%3", "--time=2", "--account=lab", "--dependency=afterany:4:5"} {
		if !slices.Contains(got, want) {
			t.Errorf("no %s in %v", want, got)
		}
	}
}

func TestAMissingCommandIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Cluster("").MaxTasks(t.Context()); err == nil || !strings.Contains(err.Error(), "scontrol is not on PATH") {
		t.Errorf("got %v", err)
	}
}

func FuzzParsers(f *testing.F) {
	f.Add("permlab-x|12|3|PENDING|Resources\n")
	f.Add("9999-999999:9999:9999")
	f.Fuzz(func(t *testing.T, text string) {
		parseTasks(text, make(map[TaskID]Task))
		if d, err := ParseTime(text); err == nil && d <= 0 {
			t.Errorf("the time is %v", d)
		}
		if n, err := maxTasks(text); err == nil && n < 1 {
			t.Errorf("the limit is %d", n)
		}
	})
}
