package wording

import (
	"strings"
	"testing"
)

func TestWording(t *testing.T) {
	forty := strings.Repeat("я", 40)
	for _, c := range [][2]string{
		{Count(0, "job"), "0 jobs"}, {Count(1, "job"), "1 job"}, {Count(21, "job"), "21 jobs"},
		{Clip(forty), forty}, {Clip(forty + "x"), forty + "…"},
		{Perm(nil), ""}, {Perm([]int{2, 0, 1}), "3 1 2"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
