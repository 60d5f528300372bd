package frame

import (
	"fmt"
	"io"
	"strings"
)

func (g grid) latex(w io.Writer) {
	if len(g.names) == 0 {
		return
	}
	row, _ := g.aligned(escapeLaTeX, 0)
	alignment := convert(g.numeric, func(numeric bool) string {
		if numeric {
			return "r"
		}
		return "l"
	})
	fmt.Fprintf(w, "\\begin{tabular}{%s}\n\\hline\n", strings.Join(alignment, ""))
	for i := -1; i < g.rows; i++ {
		fmt.Fprintf(w, "%s \\\\\n", strings.Join(row(i), " & "))
		if i < 0 {
			fmt.Fprintln(w, `\hline`)
		}
	}
	fmt.Fprint(w, "\\hline\n\\end{tabular}\n")
}

// Brackets and stars are braced because \\ would take them as its arguments.
var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`, "{", `\{`, "}", `\}`,
	"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", "`", `\textasciigrave{}`, "--", "-{}-{}", "''", "'{}'{}",

	// pdfLaTeX stops at these.
	"α", `$\alpha$`, "β", `$\beta$`, "γ", `$\gamma$`, "δ", `$\delta$`, "ε", `$\varepsilon$`, "ζ", `$\zeta$`,
	"η", `$\eta$`, "θ", `$\theta$`, "ι", `$\iota$`, "κ", `$\kappa$`, "λ", `$\lambda$`, "μ", `$\mu$`,
	"ν", `$\nu$`, "ξ", `$\xi$`, "ο", `$o$`, "π", `$\pi$`, "ρ", `$\rho$`, "ς", `$\varsigma$`,
	"σ", `$\sigma$`, "τ", `$\tau$`, "υ", `$\upsilon$`, "φ", `$\varphi$`, "χ", `$\chi$`, "ψ", `$\psi$`,
	"ω", `$\omega$`, "Α", `A`, "Β", `B`, "Γ", `$\Gamma$`, "Δ", `$\Delta$`, "Ε", `E`,
	"Ζ", `Z`, "Η", `H`, "Θ", `$\Theta$`, "Ι", `I`, "Κ", `K`, "Λ", `$\Lambda$`,
	"Μ", `M`, "Ν", `N`, "Ξ", `$\Xi$`, "Ο", `O`, "Π", `$\Pi$`, "Ρ", `P`,
	"Σ", `$\Sigma$`, "Τ", `T`, "Υ", `$\Upsilon$`, "Φ", `$\Phi$`, "Χ", `X`, "Ψ", `$\Psi$`,
	"Ω", `$\Omega$`,
	"≤", `$\le$`, "≥", `$\ge$`, "≠", `$\ne$`, "≈", `$\approx$`, "∞", `$\infty$`, "∘", `$\circ$`,
	"√", `$\surd$`, "∑", `$\Sigma$`, "∏", `$\Pi$`, "∈", `$\in$`, "−", `$-$`, "\u202f", `\,`,
	"⁰", `$^0$`, "¹", `$^1$`, "²", `$^2$`, "³", `$^3$`, "⁴", `$^4$`, "⁵", `$^5$`, "⁶", `$^6$`, "⁷", `$^7$`,
	"⁸", `$^8$`, "⁹", `$^9$`, "⁻", `$^-$`, "ⁿ", `$^n$`, "₀", `$_0$`, "₁", `$_1$`, "₂", `$_2$`, "₃", `$_3$`,
	"₄", `$_4$`, "₅", `$_5$`, "₆", `$_6$`, "₇", `$_7$`, "₈", `$_8$`, "₉", `$_9$`,
)

func escapeLaTeX(s string) string { return byLine(s, latexEscapes.Replace, " ") }
