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
type Link struct {
	Text, URL string
	NewTab    bool
}

//go:embed page.css
var style string

const (
	htmlType   = "text/html; charset=utf-8"
	pagePolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'"
)

// Page writes a refusal for a person. It stands alone, as the web app's files are not served on apps' hosts.
func Page(w http.ResponseWriter, f *apperr.Error, title string, links ...Link) {
	w.Header().Set("Content-Security-Policy", pagePolicy)
	if f.Code == apperr.InvalidToken {
		w.Header().Set("WWW-Authenticate", BearerChallenge)
	}
	begin(w, f, htmlType)
	writePage(w, title, f.Message, links)
}

// Notice is Page for what is no refusal.
func Notice(w http.ResponseWriter, title, text string, links ...Link) {
	w.Header().Set("Content-Security-Policy", pagePolicy)
	DescribeBody(w.Header(), htmlType)
	writePage(w, title, text, links)
}

func writePage(w http.ResponseWriter, title, text string, links []Link) {
	var anchors strings.Builder
	for _, link := range links {
		target := ""
		if link.NewTab {
			target = ` target="_blank" rel="noopener"`
		}
		fmt.Fprintf(&anchors, `<a href="%s"%s>%s</a>`, html.EscapeString(link.URL), target, html.EscapeString(link.Text))
	}
	_, _ = fmt.Fprintf(w, `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,"><title>%[1]s</title><style>%[4]s</style></head>
<body><main><p class="mark">Stagedoor</p><h1>%[1]s</h1><p>%[2]s</p><div>%[3]s</div></main></body></html>
`, html.EscapeString(title), html.EscapeString(text), anchors.String(), style)
}
