package version

import (
	"runtime/debug"
	"testing"
)

func TestDescribe(t *testing.T) {
	commit := debug.BuildSetting{Key: "vcs.revision", Value: "0123456789abcdef0123"}
	for want, settings := range map[string][]debug.BuildSetting{
		"":                       nil,
		"+0123456789ab":          {commit, {Key: "vcs.modified", Value: "false"}},
		"+0123456789ab.modified": {{Key: "vcs.modified", Value: "true"}, commit},
	} {
		if got := describe(settings); got != Release+want {
			t.Errorf("describe(%v) = %q, want %q", settings, got, Release+want)
		}
	}
}
