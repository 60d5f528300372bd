package specfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
)

// ParseTOML reads a TOML document. The items of a list have its key's line.
func ParseTOML(data []byte) (Node, error) {
	words, err := keyWords(string(data))
	if err != nil {
		return Node{}, err
	}
	var root map[string]any
	meta, err := toml.Decode(string(data), &root)
	if pe, ok := errors.AsType[toml.ParseError](err); ok {
		return Node{}, &Error{pe.Position.Line, errors.New(pe.Message)}
	} else if err != nil {
		return Node{}, err
	}
	// The decoder lists the keys in the file's order, but without their lines.
	lines := make(keyLines)
	for _, key := range meta.Keys() {
		if i := slices.IndexFunc(words, func(w word) bool { return w.text == key[len(key)-1] }); i >= 0 {
			for n := 1; n < len(key); n++ { // a.b also makes a
				if outer := strings.Join(key[:n], "\x00") + "\x00"; lines[outer] == nil {
					lines[outer] = []int{words[i].line}
				}
			}
			path := strings.Join(key, "\x00") + "\x00"
			lines[path], words = append(lines[path], words[i].line), words[i+1:]
		}
	}
	return lines.node(root, "", 1), nil
}

// keyLines holds, for each path of keys, the lines on which it stands.
type keyLines map[string][]int

func (l keyLines) next(path string, otherwise int) int {
	if len(l[path]) == 0 {
		return otherwise
	}
	line := l[path][0]
	l[path] = l[path][1:]
	return line
}

func (l keyLines) node(v any, path string, line int) Node {
	n := Node{Line: line, Kind: List}
	switch v := v.(type) {
	case map[string]any:
		n.Kind = Table
		for _, key := range slices.Sorted(maps.Keys(v)) {
			item := l.node(v[key], path+key+"\x00", l.next(path+key+"\x00", line))
			item.Key = key
			n.Items = append(n.Items, item)
		}
		slices.SortStableFunc(n.Items, func(a, b Node) int { return cmp.Compare(a.Line, b.Line) })
	case []map[string]any: // [[key]] stands before each table
		for i, table := range v {
			if i > 0 {
				line = l.next(path, line)
			}
			n.Items = append(n.Items, l.node(table, path, line))
		}
	case []any:
		for _, item := range v {
			n.Items = append(n.Items, l.node(item, path, line))
		}
	default:
		n.Kind, n.Text = Scalar, fmt.Sprint(v)
	}
	return n
}

type word struct {
	text string
	line int
}

var tomlToken = regexp.MustCompile(`#[^\n]*|"""(?s:\\.|[^\\])*?"{3,5}|'''(?s:.)*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|[\w-]+|[^ \t\r]`)

// keyWords returns the words that may end a key. It also refuses deep nesting,
// on which the decoder takes quadratic time and memory.
func keyWords(text string) ([]word, error) {
	var words []word
	line, depth, dots := 1, 0, 0
	tokens := tomlToken.FindAllString(text, -1)
	for i, token := range tokens {
		switch token {
		case "[", "{":
			depth++
		case "]", "}":
			depth = max(depth-1, 0)
		case ".":
			dots++
		case "\n", ",":
			dots = 0
		}
		if depth+dots > maxDepth {
			return nil, &Error{line, errors.New("the values are nested too deeply")}
		}
		if i+1 < len(tokens) && (tokens[i+1] == "=" || tokens[i+1] == "]") {
			key, err := strconv.Unquote(token)
			if err != nil {
				key = strings.Trim(token, "'")
			}
			words = append(words, word{key, line})
		}
		line += strings.Count(token, "\n")
	}
	return words, nil
}
