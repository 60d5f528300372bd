package shopfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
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
		r.doubt(Hint{}, "%s had no name", counted(unnamed, kind))
	}
	if repeated > 0 {
		r.doubt(Hint{}, "the name %s is repeated; %s got a number after the name", quoted(example), counted(repeated, kind))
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
	order, numbers := make([]int, len(n.names)), make([]int, len(n.names))
	var common string
	for i, name := range n.names {
		stem, number, ok := series(name)
		if !ok || i > 0 && stem != common {
			return n.names
		}
		common, order[i], numbers[i] = stem, i, number
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(numbers[a], numbers[b]) })
	names, moved := make([]string, len(order)), make([]int32, len(order))
	for to, from := range order {
		names[to], moved[from] = n.names[from], int32(to)
	}
	for i, from := range indexes {
		indexes[i] = moved[from]
	}
	if len(names) > 0 && (names[0] == "0" || names[0] == "1") &&
		all(0, len(names), func(i int) bool { return names[i] == strconv.Itoa(numbers[order[0]]+i) }) {
		return nil
	}
	return names
}

// lookalikes returns two names that differ only in case or spacing, if there are any.
func lookalikes(names []string) (a, b string, found bool) {
	seen := make(map[string]string, len(names))
	for _, name := range names {
		key := strings.ToLower(strings.TrimSuffix(strings.ReplaceAll(name, " ", ""), "."))
		if other, ok := seen[key]; ok {
			return other, name, true
		}
		seen[key] = name
	}
	return "", "", false
}
