package shopfile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/permlab/permlab/internal/delimited"
)

var separatorWords = map[rune]string{0: "space", '\t': "tab", ',': "comma", ';': "semicolon", '|': "bar"}

// A splitter cuts the lines of a text into the cells of a grid.
type splitter struct {
	g        *grid
	guarded  bool // an apostrophe may protect a cell from a spreadsheet
	width    int  // of the last row that was not a comment
	begun    bool // a row of times has been seen
	comments int
	tokens   []string
	rest     string // the text after the current line
}

// textGrid splits text. With guarded, it undoes what frame.WriteSpreadsheetCSV adds.
func textGrid(file, text, separatorName string, guarded bool) (*grid, error) {
	dialect := delimited.Sniff(text)
	if r, named := separatorNames[separatorName]; named {
		dialect.Separator = r
	} else if separatorName != "" {
		dialect.Separator, _ = utf8.DecodeRuneInString(separatorName)
	} else if bracketed.MatchString(text[:min(len(text), 4096)]) {
		dialect.Separator = 0
	}
	g := &grid{file: file, spaced: dialect.Separator == 0, semicolons: dialect.Separator == ';'}
	g.source = cmp.Or(separatorWords[dialect.Separator], quoted(string(dialect.Separator))) + "-separated text"
	s := splitter{g: g, guarded: guarded}
	split := s.splitSpaced
	if !g.spaced {
		split = func(text string) error { return s.splitDelimited(text, dialect.Separator) }
	}
	if err := split(text[dialect.Skip:]); err != nil {
		return nil, err
	}
	if s.comments > 0 {
		g.skip("%s", counted(s.comments, "comment"))
	}
	return g, nil
}

// bracketed matches rows copied from a program, such as [(0, 3), (1, 2)].
var bracketed = regexp.MustCompile(`(?m)^[ \t]*(\w+ ?= ?)?[\[({][\[({ ]*\d[\d.]*[, \t]+\d[^\pL\n]*(#.*)?$|^[ \t]*(\d[\d.]*[ \t]+){2,}\d[\d.]*;[ \t\r]*$`)

// trailingComment follows a number, unlike the hash in "Part #12".
var trailingComment = regexp.MustCompile(`[\d\]),;]\s+((?:#|//)\S*)`)

// assignment matches the start of a matrix in Python or MATLAB.
var assignment = regexp.MustCompile(`^\w+ ?= ?\[`)

func (s *splitter) splitSpaced(text string) error {
	for line := 1; text != ""; line++ {
		end := strings.IndexAny(text, "\r\n")
		if end < 0 {
			end = len(text)
		}
		s.rest = text[end:]
		if err := s.spacedLine(trim(text[:end]), line); err != nil {
			return err
		}
		if text = text[end:]; strings.HasPrefix(text, "\r\n") {
			text = text[1:]
		}
		text = text[min(1, len(text)):]
	}
	return nil
}

func (s *splitter) spacedLine(text string, line int) error {
	if isRule(text) {
		return s.g.endRow(line)
	}
	if body, ok := cutComment(text); ok {
		return s.comment(body, line)
	}
	if strings.ContainsAny(text, "#/") {
		if m := trailingComment.FindStringSubmatchIndex(text); m != nil && classify(text[m[2]:m[3]]) != broken {
			text = trim(text[:m[2]])
		}
	}
	if strings.Contains(text, "=") {
		text = assignment.ReplaceAllString(text, "[")
	}
	if (strings.ContainsAny(text[:1], "[({") || strings.ContainsAny(text[len(text)-1:], ";]")) && strings.Trim(text, "[](){},; \t0123456789.-") == "" {
		text = strings.Map(func(r rune) rune {
			if strings.ContainsRune("[](){},;", r) {
				return ' '
			}
			return r
		}, text)
	}
	s.tokens = s.tokens[:0]
	for token := range strings.FieldsFuncSeq(text, isBlank) {
		if s.tokens = append(s.tokens, token); len(s.tokens) > delimited.MaxFields {
			return &Error{File: s.g.file, Line: line, Text: "the line has more than the limit of " + counted(delimited.MaxFields, "field")}
		}
	}
	if len(s.tokens) > 0 && (classify(s.tokens[0]) != number || len(s.tokens) > 1 && s.tokens[1] == ":") || strings.Contains(text, ": ") {
		numbersHeadings := !s.begun && countsOn(s.tokens[1:]) && !strings.HasPrefix(strings.TrimLeftFunc(s.rest, isBlank), s.tokens[0])
		if !numbersHeadings {
			s.tokens = joinLabels(s.tokens)
		}
		if !slices.ContainsFunc(s.tokens, func(t string) bool { return classify(t) != word }) {
			s.tokens = joinHeadings(text, s.tokens)
		}
	}
	return s.row(s.tokens, line)
}

var wideSpace = regexp.MustCompile(`\s\s+|\t`)

// joinHeadings keeps "Due date" together: by the wider spaces around it, or by its meaning.
func joinHeadings(line string, tokens []string) []string {
	pieces := wideSpace.Split(line, -1)
	if len(pieces) > 2 && !slices.ContainsFunc(pieces, func(p string) bool { return len(words(p)) > 3 }) {
		return pieces
	}
	out := tokens[:1]
	for _, t := range tokens[1:] {
		last := &out[len(out)-1]
		if a, b := understand(*last), understand(t); a.aside() && (b.is(timeRole) || strings.HasPrefix(strings.ToLower(t), "date")) || a.is(jobRole) && b.is(idRole) {
			*last += " " + t
		} else {
			out = append(out, t)
		}
	}
	return out
}

// joinLabels makes one cell of a name with spaces: "Big gear 4 2", "Job 1: 4 2",
// "Job 1 Job 2".
func joinLabels(tokens []string) []string {
	isValue := func(t string) bool { return classify(t) != word }
	if i := slices.IndexFunc(tokens, func(t string) bool { return strings.HasSuffix(t, ":") || t == "=" || t == "|" }); i >= 0 &&
		i+1 < len(tokens) && isValue(tokens[i+1]) {
		tokens[i] = strings.TrimRight(strings.Join(tokens[:i+1], " "), ":=| ")
		return tokens[i:]
	}
	out := tokens[:0]
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		if _, isInt := plainInt(t); isInt && i > 0 && startsSeries(out[len(out)-1]) {
			out[len(out)-1] += " " + t
		} else {
			out = append(out, t)
		}
	}
	if i := slices.IndexFunc(out, isValue); i > 1 {
		out[i-1] = strings.Join(out[:i], " ")
		return out[i-1:]
	}
	return out
}

// startsSeries reports whether a number after the word is part of a name.
func startsSeries(s string) bool {
	if classify(s) != word || strings.HasSuffix(s, "s") { // "jobs 20" is a count
		return false
	}
	l := understand(s)
	return l.is(jobRole) || l.is(machineRole) || l.is(stepRole) || l.is(instanceRole)
}

// countsOn recognises the "1 2 3" of a header such as "Job 1 2 3".
func countsOn(tokens []string) bool {
	return len(tokens) >= 3 && all(1, len(tokens), func(i int) bool { return follows(tokens[i-1], tokens[i]) })
}

func (s *splitter) splitDelimited(text string, separator rune) error {
	scanner := delimited.NewScanner(text, separator)
	for scanner.Next() {
		fields, line, raw := scanner.Fields(), scanner.Line(), trim(scanner.Raw())
		body, comment := cutComment(raw)
		var err error
		switch {
		case isRule(raw):
			err = s.g.endRow(line)
		case comment && !s.fitsTable(fields):
			err = s.comment(body, line)
		case len(fields) == 1 && !scanner.Quoted() && onlyNumbers(raw) && !(s.begun && s.width == 1):
			err = s.row(strings.Fields(raw), line) // a size line above a table
		default:
			if comment && s.begun && s.g.cell(len(s.g.rows)-1, 0) != "" && s.g.cell(len(s.g.rows)-1, 0)[0] != raw[0] {
				s.g.doubt(Hint{"if it is a comment", "Skip", trim(fields[0])}, "line %d was read as a row", line)
			}
			s.unguard(fields)
			err = s.row(fields, line)
		}
		if err != nil {
			return err
		}
	}
	if err := scanner.Err(); err != nil {
		return &Error{File: s.g.file, Text: err.Error()}
	}
	return nil
}

// fitsTable tells a header such as "#,Job,M1" or a job named #12 from a comment.
func (s *splitter) fitsTable(fields []string) bool {
	filled := count(0, len(fields), func(i int) bool { return trim(fields[i]) != "" })
	first := trim(fields[0])
	values := count(1, len(fields), func(i int) bool { return classify(trim(fields[i])) == number })
	if s.begun || values > 0 {
		return filled > 1 && (values > 0 || len(fields) == s.width) && (len(first) == 1 || first[1] != ' ')
	}
	return filled > 1 && !strings.HasPrefix(fields[1], " ") || len(first) == 1 && filled > 1
}

func (s *splitter) unguard(fields []string) {
	for i, f := range fields {
		if s.guarded {
			fields[i] = strings.TrimPrefix(f, "'")
		}
	}
}

func onlyNumbers(line string) bool {
	return strings.Contains(line, " ") && strings.Trim(line, "0123456789 ") == ""
}

func (s *splitter) row(cells []string, line int) error {
	for _, c := range cells {
		s.g.add(c)
	}
	rows := len(s.g.rows)
	err := s.g.endRow(line)
	if len(s.g.rows) > rows {
		s.width, s.begun = len(cells), s.begun || !s.g.isProse(rows)
	}
	return err
}

var sectionWords = regexp.MustCompile(`(?i)due|deadline|weight|priorit|set-?up|release`)

// comment keeps the comments that may describe what follows, and drops the rest
// so that they do not cut a table in two.
func (s *splitter) comment(body string, line int) error {
	l := understand(body)
	heading := l.is(machineRole) || l.is(timeRole) || l.is(routeRole) || l.sure && sectionWords.MatchString(body) || instanceLine.MatchString(body)
	if body == "" || s.begun && !heading {
		s.comments++
		return nil
	}
	cells := []string{body}
	if s.g.spaced && len(body) < 1<<16 && !s.begun && understand(strings.Fields(body + " x x")[1]).station() { // as numpy.savetxt writes a header
		cells = strings.Fields(body)
	}
	for _, c := range cells {
		s.g.addAs(c, word)
	}
	err := s.g.endRow(line)
	s.g.rows[len(s.g.rows)-1].comment = true
	return err
}

func cutComment(line string) (body string, ok bool) {
	if line == "" || line[0] > '`' || line[0] >= '0' && line[0] <= '9' {
		return "", false
	}
	for _, mark := range [...]string{"#", "//", "%", "```"} {
		if strings.HasPrefix(line, mark) {
			first := line
			if end := strings.IndexAny(line, ",;\t "); end >= 0 {
				first = line[:end]
			}
			return trim(strings.TrimLeft(line, mark)), classify(first) != broken
		}
	}
	return "", false
}

// isRule recognises blank lines and the likes of "+++++" and "|---|---|".
func isRule(line string) bool {
	if strings.Trim(line, "+-=*_~|:#[]{}() \t") != "" {
		return strings.HasPrefix(line, "+++++")
	}
	return !strings.Contains(line, "-") || strings.Contains(line, "---")
}
