package shopfile

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var numberInText = regexp.MustCompile(`(?m)(?:^|[ \t,\[])(\d+)\b`)

// A damaged number may be refused, doubted or, if it was no time, ignored. It
// must never give another instance without a word.
func TestDamageIsNeverSilent(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*_*.*")
	texts := map[string]string{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(data)
	}
	for name, text := range map[string]string{
		"ids": "job,a,b,c¶1,5,3,8¶2,2,7,4¶3,9,1,6¶4,4,4,2", "no names": "a,b,c¶5,3,8¶2,7,4¶9,1,6¶4,4,2", "no header": "J1,5,3,8¶J2,2,7,4¶J3,9,1,6",
		"two machines": "Job,Saw,Drill¶Lid,5,3¶Axle,2,7", "one machine": "Job,Saw¶Lid,5¶Axle,2¶Pin,4", "long": "job,machine,time¶" + longRows,
		"two blocks": "4 3¶" + byJob + routeRows, "aligned": "Job M1 M2¶Lid 5 3¶Axle 2 7¶Pin 9 1", "sized": "4,3¶5,3,8¶2,7,4¶9,1,6¶4,4,2",
	} {
		texts[name] = strings.ReplaceAll(text, "¶", "\n")
	}
	for name, text := range texts {
		clean, err := Read(strings.NewReader(text), Options{Instance: "1"})
		if err != nil {
			t.Fatal(name, err)
		}
		for _, m := range numberInText.FindAllStringSubmatchIndex(text, -1) {
			for _, damage := range []string{"", "-7", "x", "n/a", "7x", "?", "#REF!"} {
				damaged := text[:m[2]] + damage + text[m[3]:]
				r, err := Read(strings.NewReader(damaged), Options{Instance: "1"})
				if err == nil && spell(r.Instance) != spell(clean.Instance) && len(r.Doubts) <= len(clean.Doubts) {
					t.Errorf("%s: %q for the number at %d gives %s\n%v", name, damage, m[2], spell(r.Instance), r)
				}
			}
		}
	}
}
