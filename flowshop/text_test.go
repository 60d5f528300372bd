package flowshop_test

import (
	"slices"
	"testing"

	"github.com/permlab/permlab/flowshop"
	"github.com/permlab/permlab/permspace"
)

func namedJobs(names ...string) (*flowshop.Instance, error) {
	return flowshop.New(slices.Repeat([][]int64{{1, 1}}, 3), flowshop.Options{JobNames: names})
}

func TestParseOrder(t *testing.T) {
	for _, c := range []struct{ names, texts []string }{
		{nil, []string{"3 1 2", "2 0 1", "(3, 1, 2)", "[2;0;1]", " 3\n1\u00a02 ", "3, 1 2"}},
		{[]string{"gear", "end cap", "вал"}, []string{"вал, gear, end cap", `вал gear "end cap"`, `"вал" "gear" "end cap"`, "3 1 2"}},
		{[]string{"2", "3", "1"}, []string{"1 2 3"}}, // names come before numbers
		{[]string{`pipe 3/4"`, "a (old)", "(b)"}, []string{`(b), pipe 3/4", a (old)`}},
	} {
		for _, text := range c.texts {
			if got, err := must(namedJobs(c.names...)).ParseOrder(text); !got.Equal(permspace.Perm{2, 0, 1}) {
				t.Errorf("jobs %q: %q gives %v, %v; want 3 1 2", c.names, text, got, err)
			}
		}
	}
	in := must(namedJobs("gear", "end cap", "shaft"))
	for text, want := range map[string]string{
		"":                    "job gear is missing",
		"gear shaft":          `job "end cap" is missing`,
		"gear, shaft, gear":   "job gear is repeated",
		"gear, end cap, shft": "no job shft",
		"shft, end cap, gear": "no job shft",
		"1 2 4":               "no job 4",
		"gear 2 3":            "no job 2",
		`gear "end cap`:       "closing quote",
	} {
		wantError(t, second(in.ParseOrder(text)), want)
	}
}

func TestParsePlan(t *testing.T) {
	in := must(namedJobs("a|b", "c", "d"))
	if got, err := in.ParsePlan(`"a|b" c d|3 2 1`); !got.Equal(permspace.Plan{{0, 1, 2}, {2, 1, 0}}) {
		t.Errorf("got %v, %v", got, err)
	}
	wantError(t, second(in.ParsePlan("1 2 3")), "has 1 order; want 2")
	wantError(t, second(in.ParsePlan("1 2 3 | 1 2")), "machine M2: job d is missing")
	wantError(t, second(in.ParsePlan("1 2 3 | x")), "order 2 of the plan: there is no job x")
}

func FuzzOrderText(f *testing.F) {
	f.Add("a", "b", "a b", "1 2 3")
	f.Add(`"`, ` x,"" `, "(|)", `"a|b" , 0`)
	f.Add("a b c", "\xff", "\n", "[1 2 3] | (3 2 1)")
	f.Fuzz(func(t *testing.T, a, b, c, text string) {
		in, err := namedJobs(a, b, c)
		if err != nil {
			return
		}
		v := permspace.Plan{{0, 1, 2}, {2, 0, 1}}
		if got, err := in.ParseOrder(in.FormatOrder(v[1])); !got.Equal(v[1]) {
			t.Errorf("%s reads back as %v, %v", in.FormatOrder(v[1]), got, err)
		}
		if got, err := in.ParsePlan(in.FormatPlan(v)); !got.Equal(v) {
			t.Errorf("%s reads back as %v, %v", in.FormatPlan(v), got, err)
		}
		if p, err := in.ParseOrder(text); err == nil && (len(p) != 3 || p.Validate() != nil) {
			t.Errorf("%q gives %v", text, p)
		}
		if v, err := in.ParsePlan(text); err == nil && !in.Feasible(v) {
			t.Errorf("%q gives %v", text, v)
		}
	})
}
