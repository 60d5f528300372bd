package cell

import (
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
)

// A cell's variables are global, so a loop would load them from memory on every
// use, where a program keeps its locals in registers. A statement with a loop
// therefore works on local copies, and stores each change at once, so that a
// panic or an interrupt loses nothing. That is right as long as nothing else
// can change the variable meanwhile.

func copyOf(variable id) string { return mark + "0" + strconv.Itoa(int(variable)) }

// variableIn returns the top-level variable that e is, or zero.
func (k *checked) variableIn(e ast.Expr) id {
	if name, ok := ast.Unparen(e).(*ast.Ident); ok && k.next.isVariable(k.ids[k.info.Uses[name]]) {
		return k.ids[k.info.Uses[name]]
	}
	return 0
}

// assignedBy returns the top-level variables that n assigns to.
func (k *checked) assignedBy(n ast.Node) (variables []id) {
	var targets []ast.Expr
	switch n := n.(type) {
	case *ast.AssignStmt:
		targets = n.Lhs
	case *ast.IncDecStmt:
		targets = []ast.Expr{n.X}
	case *ast.RangeStmt:
		targets = []ast.Expr{n.Key, n.Value}
	}
	for _, e := range targets {
		if i := k.variableIn(e); i != 0 {
			variables = append(variables, i)
		}
	}
	return variables
}

// noteSharing records the variables that n lets others change.
func (r *rewriter) noteSharing(n ast.Node) {
	switch n := n.(type) {
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			r.next.shared[r.variableIn(n.X)] = true
		}
	case *ast.SelectorExpr:
		if s := r.info.Selections[n]; s != nil && s.Kind() == types.MethodVal {
			_, wantsPointer := s.Obj().(*types.Func).Signature().Recv().Type().(*types.Pointer)
			if _, isPointer := s.Recv().Underlying().(*types.Pointer); wantsPointer && !isPointer {
				r.next.shared[r.variableIn(n.X)] = true
			}
		}
	}
	for _, i := range r.assignedBy(n) {
		r.next.shared[i] = r.next.shared[i] || r.inFunction()
	}
}

// cacheable returns the variables of which stmt can use copies.
func (k *checked) cacheable(stmt ast.Stmt) map[id]bool {
	if k.workIn(stmt).loops == 0 {
		return nil
	}
	cached, refused := map[id]bool{}, map[id]bool{}
	ast.PreorderStack(stmt, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit, *ast.GoStmt:
			return false
		case *ast.Ident:
			if i := k.variableIn(n); i != 0 && !k.next.shared[i] {
				switch k.info.TypeOf(n).Underlying().(type) {
				case *types.Basic, *types.Slice, *types.Pointer, *types.Map:
					cached[i] = true
				}
			}
		}
		for _, i := range k.assignedBy(n) {
			refused[i] = refused[i] || len(stack) == 0 || !canBeFollowed(n, stack[len(stack)-1])
		}
		return true
	})
	for i := range cached {
		if refused[i] {
			delete(cached, i)
		}
	}
	return cached
}

// canBeFollowed reports whether a store can be put right after an assignment.
func canBeFollowed(assignment, parent ast.Node) bool {
	if _, isLoop := assignment.(*ast.RangeStmt); isLoop {
		return false
	}
	switch parent.(type) {
	case *ast.BlockStmt, *ast.CaseClause:
		return true
	}
	return false
}

func (r *rewriter) writeThrough(n ast.Node) {
	for _, i := range r.assignedBy(n) {
		if r.cached[i] {
			r.after(n.End(), "; "+i.ref()+" = "+copyOf(i))
		}
	}
}
