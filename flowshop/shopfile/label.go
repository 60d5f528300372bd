package shopfile

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// role is what a heading says its row or column holds. When its words disagree,
// the later role wins: "job id" is a job, "machine time" a time, "setup time" not.
type role uint8

const (
	unknown role = iota
	filler
	idRole
	jobRole
	instanceRole
	stepRole
	machineRole
	timeRole
	routeRole
	maybeAside // may also be the name of a machine
	quantityRole
	asideRole // certainly no processing time
	statisticRole
	totalRole
)

// A label is a heading or a row's name, understood.
type label struct {
	role     role
	sure     bool // every word is known
	numbered bool // one of a series: "Machine 2", "J7", "Machine B"
	unit     time.Duration
}

// is reports whether the label names a role as such, as "Job" does and "Job 1" does not.
func (l label) is(r role) bool { return l.role == r && l.sure && !l.numbered }

// oneOf reports whether the label is one of a series of that role.
func (l label) oneOf(r role) bool { return l.role == r && l.numbered }

// station reports whether the label is one of a series of machines, steps or times.
func (l label) station() bool { return l.numbered && l.role >= stepRole && l.role <= timeRole }

func (l label) aside() bool { return l.role >= maybeAside }

func understand(s string) label {
	if len(s) > 120 {
		return label{}
	}
	if s == "#" || s == "№" {
		return label{role: idRole, sure: true}
	}
	var l label
	var plain []string
	for i, w := range words(s) {
		switch {
		case w[0]-'0' <= 9, i > 0 && len(w) == 1 && !strings.ContainsAny(s, "([") && letters[w] == unknown:
			l.numbered = true
		case i > 0 && unitWords[w] != 0 && (len(w) > 1 || strings.ContainsAny(s, "([_,")):
			l.unit = unitWords[w]
		default:
			plain = append(plain, w)
		}
	}
	if r := vocabulary[strings.Join(plain, "")]; r != unknown {
		l.role, l.sure = r, true
		return l
	}
	l.sure = len(plain) > 0
	for _, w := range plain {
		r := vocabulary[w]
		if r == unknown && l.numbered {
			r = letters[w]
		}
		if r == unknown && unitWords[w] != 0 && len(w) > 1 {
			r, l.unit = timeRole, unitWords[w]
		}
		l.role, l.sure = max(l.role, r), l.sure && r != unknown
	}
	if l.role == machineRole && len(plain) > 1 && vocabulary[plain[len(plain)-1]] == stepRole {
		l.role = stepRole
	}
	return l
}

// words splits s into runs of letters and of digits, also at camelCase, in lower
// case and without accents.
func words(s string) []string {
	var out []string
	var b strings.Builder
	var last rune
	flush := func() {
		if b.Len() > 0 {
			out = append(out, norm.NFC.String(b.String()))
			b.Reset()
		}
	}
	for _, r := range norm.NFKD.String(s) {
		if unicode.Is(unicode.Mn, r) {
			continue
		}
		digit := unicode.IsDigit(r)
		if digit != unicode.IsDigit(last) || unicode.IsUpper(r) && unicode.IsLower(last) {
			flush()
		}
		if last = r; !digit && !unicode.IsLetter(r) {
			flush()
			continue
		}
		switch r = unicode.ToLower(r); r {
		case 'ł':
			r = 'l'
		case 'ı':
			r = 'i'
		}
		b.WriteRune(r)
	}
	flush()
	return out
}

// tidy returns a name as it looks, so that equal-looking names are equal.
func tidy(s string) string {
	plain := all(0, len(s), func(i int) bool { return s[i] >= ' ' && s[i] < utf8.RuneSelf-1 })
	if plain {
		return s
	}
	return strings.Join(strings.FieldsFunc(norm.NFC.String(s), func(r rune) bool { return isBlank(r) || unicode.IsControl(r) }), " ")
}

func sameName(a, b string) bool { return strings.EqualFold(tidy(trim(a)), tidy(trim(b))) }

// series splits a name such as "Job 12" into its stem and its number.
func series(s string) (stem string, n int, ok bool) {
	stem = strings.TrimRight(s, "0123456789")
	number, ok := plainInt(s[len(stem):])
	return stem, int(number), ok
}

// follows reports whether b comes right after a in a series of names.
func follows(a, b string) bool {
	stemA, m, okA := series(a)
	stemB, n, okB := series(b)
	if okA && okB {
		return stemA == stemB && n == m+1
	}
	return len(a) == len(b) && a != "" && a[:len(a)-1] == b[:len(b)-1] && a[len(a)-1]+1 == b[len(b)-1]
}
