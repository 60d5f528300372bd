package shopfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/permlab/permlab/internal/wording"
)

// canonicalName makes one name of 3, 3.0 and ３, but leaves 003 alone.
func canonicalName(s string) string {
	if _, plain := plainInt(s); !plain && strings.HasSuffix(s, ".0") {
		if n, ok := wholeNumber(s); ok {
			return strconv.Itoa(n)
		}
	}
	return tidy(s)
}

// distinctNames returns n names that flowshop accepts, or nil if they only count
// from 0 or 1, which the default names do from 1.
func (r *reading) distinctNames(kind string, n int, name func(int) string) []string {
	for first := range 2 {
		if all(0, n, func(i int) bool { return canonicalName(name(i)) == strconv.Itoa(first+i) }) {
			if first == 0 {
				r.note("the file counts %ss from 0, permlab from 1", kind)
			}
			return nil
		}
	}
	names, seen := make([]string, n), make(map[string]int, n)
	var repeated, unnamed int
	var example string
	for i := range names {
		base := strings.Clone(canonicalName(name(i)))
		if base == "" {
			base = kind + " " + strconv.Itoa(i+1)
			unnamed++
		}
		if seen[base] > 0 {
			repeated, example = repeated+1, cmp.Or(example, base)
		}
		for names[i] = base; seen[names[i]] > 0; {
			seen[base]++
			names[i] = base + " (" + strconv.Itoa(seen[base]) + ")"
		}
		seen[names[i]] = 1
	}
	if unnamed == n {
		return nil
	}
	if unnamed > 0 {
		r.doubt(Hint{}, "%s had no name", wording.Count(unnamed, kind))
	}
	if repeated > 0 {
		r.doubt(Hint{}, "the name %s is repeated; %s got a number after the name", quoted(example), wording.Count(repeated, kind))
	}
	return names
}

// A namer numbers the names that it meets, in that order.
type namer struct {
	numbers map[string]int
	names   []string
}

func (n *namer) index(cell string) int {
	if i, ok := n.numbers[cell]; ok {
		return i
	}
	if n.numbers == nil {
		n.numbers = map[string]int{}
	}
	name := strings.Clone(canonicalName(cell))
	i, ok := n.numbers[name]
	if !ok {
		i = len(n.names)
		n.names, n.numbers[name] = append(n.names, name), i
	}
	n.numbers[cell] = i
	return i
}

// settle puts a series such as M2, M1, M3 in order, renumbering indexes, and
// returns the names: nil if they only count from 0 or 1.
func (n *namer) settle(indexes []int32) []string {
	order := seriesOrder(n.names)
	if order == nil {
		return n.names
	}
	names, moved := make([]string, len(order)), make([]int32, len(order))
	for to, from := range order {
		names[to], moved[from] = n.names[from], int32(to)
	}
	for i, from := range indexes {
		indexes[i] = moved[from]
	}
	for first := range 2 {
		if all(0, len(names), func(i int) bool { return names[i] == strconv.Itoa(first+i) }) {
			return nil
		}
	}
	return names
}

// seriesOrder returns the order that sorts names such as M2, M1, M3, or nil if
// they are no series.
func seriesOrder(names []string) []int {
	order, numbers := make([]int, len(names)), make([]int, len(names))
	var common string
	for i, name := range names {
		stem, number, ok := series(name)
		if !ok || i > 0 && stem != common {
			return nil
		}
		common, order[i], numbers[i] = stem, i, number
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })
	return order
}

// doubtDisorder notices a route such as M1, M10, M2, which sorting by text leaves.
func (r *reading) doubtDisorder(route []string) {
	if order := seriesOrder(route); !slices.IsSorted(order) && understand(route[0]).station() {
		r.doubt(Hint{}, "the jobs visit the machines in the file's order, %s, not by their numbers", listed(route))
	}
}

// lookalikes returns two names that differ only in case or spacing, if there are any.
func lookalikes(names []string) (a, b string, found bool) {
	seen := make(map[string]string, len(names))
	for _, name := range names {
		key := strings.ToLower(strings.TrimSuffix(strings.ReplaceAll(norm.NFKC.String(name), " ", ""), "."))
		if other, ok := seen[key]; ok {
			return other, name, true
		}
		seen[key] = name
	}
	return "", "", false
}
