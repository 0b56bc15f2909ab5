package reply

import (
	_ "embed"
	"fmt"
	"html"
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Link is a way on from a page.
type Link struct{ Text, URL string }

//go:embed page.css
var style string

// Page writes a refusal for a person. It stands alone, as the web app's files are not served on apps' hosts.
func Page(w http.ResponseWriter, f *apperr.Error, title string, links ...Link) {
	w.Header().Set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'")
	begin(w, f, "text/html; charset=utf-8")
	var anchors strings.Builder
	for _, link := range links {
		fmt.Fprintf(&anchors, `<a href="%s">%s</a>`, html.EscapeString(link.URL), html.EscapeString(link.Text))
	}
	_, _ = fmt.Fprintf(w, `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>%[1]s</title><style>%[4]s</style></head>
<body><main><p class="mark">Stagedoor</p><h1>%[1]s</h1><p>%[2]s</p><div>%[3]s</div></main></body></html>
`, html.EscapeString(title), html.EscapeString(f.Message), anchors.String(), style)
}
