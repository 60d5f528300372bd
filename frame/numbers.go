package frame

import (
	"fmt"
	"slices"
	"strings"
)

// numbers returns a column's values spelled as strconv reads them, or nil if they are
// not all numbers under one decimal mark.
func (t *table) numbers(name string, values []string) ([]string, error) {
	if t.decimal != 0 {
		return respell(values, t.decimal), nil
	}
	if !slices.ContainsFunc(values, hasMark) {
		return respell(values, '.'), nil
	}
	point, comma := respell(values, '.'), respell(values, ',')
	switch {
	case point == nil:
		return comma, nil
	case comma == nil:
		return point, nil
	}
	// Every mark has three digits after it.
	first := slices.IndexFunc(values, hasMark)
	seen, word := '.', "point"
	if strings.Contains(values[first], ",") {
		seen, word = ',', "comma"
	}
	usual := '.'
	if t.separator == ';' { // chosen where the comma is taken
		usual = ','
	}
	switch {
	case seen == '.' && t.separator == ',':
		return point, nil
	case t.proven == seen || t.proven == usual:
		return respell(values, t.proven), nil
	case t.proven == 0 && seen == usual:
		return respell(values, usual), nil
	case t.separator == 0: // no option could settle it, so it stays text
		return nil, nil
	}
	return nil, fmt.Errorf("%s, column %q: the %s in %q may mark decimals or thousands; set the option Decimal of ReadCSV to ',' or '.'",
		t.where(first), name, word, values[first])
}

func hasMark(s string) bool { return strings.ContainsAny(s, ".,") }

// provenMark returns the decimal mark of the columns that can be read only one way, if
// they agree on it, or else 0.
func (t *table) provenMark() rune {
	proven := map[bool]bool{}
	for _, cells := range t.cells {
		if !slices.ContainsFunc(cells, hasMark) {
			continue
		}
		values := withoutMissing(cells)
		if point, comma := respell(values, '.') != nil, respell(values, ',') != nil; point != comma {
			proven[comma] = true
		}
	}
	switch {
	case len(proven) != 1:
		return 0
	case proven[true]:
		return ','
	}
	return '.'
}

func respell(values []string, mark rune) []string {
	var out []string
	for i, s := range values {
		plain, ok := s, true
		if s != "" {
			plain, ok = plainNumeral(s, mark)
		}
		if !ok {
			return nil
		}
		if out == nil {
			out = make([]string, len(values))
		}
		out[i] = plain
	}
	return out
}

// plainNumeral respells a number that has the given decimal mark, and perhaps the other
// mark or spaces between its thousands. It refuses 007, which is a code and would lose
// its zeros.
func plainNumeral(s string, mark rune) (string, bool) {
	sign, body := "", s
	if rest, ok := strings.CutPrefix(s, "−"); ok {
		sign, body = "-", rest
	} else if s[0] == '-' {
		sign, body = "-", s[1:]
	}
	if allDigits(body) {
		return sign + body, body[0] != '0' || len(body) == 1
	}
	if word := strings.TrimPrefix(body, "+"); strings.EqualFold(word, "inf") || word == "Infinity" {
		return sign + "Inf", true
	}
	mantissa, exponent := body, ""
	if e := strings.IndexAny(body, "eE"); e >= 0 {
		if mantissa, exponent = body[:e], body[e:]; !allDigits(strings.TrimLeft(exponent[1:], "+-")) {
			return "", false
		}
	}
	whole, fraction, hasFraction := strings.Cut(mantissa, string(mark))
	if hasFraction {
		if !allDigits(fraction) && (fraction != "" || whole == "") {
			return "", false
		}
		fraction = "." + fraction
	}
	if whole != "" || !hasFraction {
		if whole = ungrouped(whole); whole == "" {
			return "", false
		}
	}
	return sign + whole + fraction + exponent, true
}

// ungrouped returns the digits of 1234, 1,234, 1.234 or 1 234, or "" for anything else.
// A plain space counts only once: "3 120 450" is as likely a list.
func ungrouped(s string) string {
	if s == "" || s[0] == '0' && len(s) > 1 {
		return ""
	}
	if allDigits(s) {
		return s
	}
	for _, separator := range []string{",", ".", "\u00a0", "\u202f", "'", " "} {
		groups := strings.Split(s, separator)
		if len(groups[0]) <= 3 && allDigits(groups[0]) && (separator != " " || len(groups) == 2) &&
			!slices.ContainsFunc(groups[1:], func(g string) bool { return len(g) != 3 || !allDigits(g) }) {
			return strings.Join(groups, "")
		}
	}
	return ""
}
