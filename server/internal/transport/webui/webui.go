// Package webui serves the built web app under any base path.
package webui

import (
	"bytes"
	"compress/gzip"
	"errors"
	"html"
	"io/fs"
	"net/http"
	"path"
	"strconv"
	"strings"
	"sync"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

// Handler serves files, and the app's one page for every other path.
type Handler struct {
	files      fs.FS
	base       string
	index      []byte
	compressed sync.Map // name -> []byte, made on first use
}

// New returns a Handler for the files of a Vite build.
func New(files fs.FS, base string) (*Handler, error) {
	const marker = `<base href="/"`
	index, err := fs.ReadFile(files, "index.html")
	if err != nil || !bytes.Contains(index, []byte(marker)) {
		return nil, errors.New("this binary was built without the web app; run `make generate` and build it again")
	}
	index = bytes.Replace(index, []byte(marker), []byte(`<base href="`+html.EscapeString(base)+`/"`), 1)
	return &Handler{files: files, base: base, index: index}, nil
}

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		reply.Error(w, apperr.New(apperr.NotFound, "There is no such route. The API is described at %s/api/openapi.yaml.", h.base))
		return
	}
	name := strings.TrimPrefix(r.URL.Path, h.base+"/")
	info, err := fs.Stat(h.files, name)
	isFile, isAsset := err == nil && !info.IsDir() && name != "index.html", strings.HasPrefix(name, "assets/")
	switch {
	case isFile && isAsset:
		// An asset's name holds its hash.
		w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
		h.serveFile(w, r, name)
	case isFile:
		h.serveFile(w, r, name)
	case isAsset:
		reply.Error(w, apperr.New(apperr.NotFound, "There is no such file. Reload the page, as Stagedoor may have been upgraded."))
	default:
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_, _ = w.Write(h.index)
	}
}

func (h *Handler) serveFile(w http.ResponseWriter, r *http.Request, name string) {
	// The system's own table is missing or wrong on some machines.
	contentType, isText := map[string]string{
		".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".svg": "image/svg+xml", ".txt": "text/plain; charset=utf-8",
	}[path.Ext(name)]
	if isText {
		w.Header().Set("Content-Type", contentType)
		w.Header().Add("Vary", "Accept-Encoding")
	}
	if !isText || !strings.Contains(r.Header.Get("Accept-Encoding"), "gzip") {
		http.ServeFileFS(w, r, h.files, name) //nolint:gosec // The files are embedded, and fs.Stat has accepted the name.
		return
	}
	body, ok := h.compressed.Load(name)
	if !ok {
		plain, _ := fs.ReadFile(h.files, name)
		var out bytes.Buffer
		zipper := gzip.NewWriter(&out)
		_, _ = zipper.Write(plain)
		_ = zipper.Close()
		body, _ = h.compressed.LoadOrStore(name, out.Bytes())
	}
	w.Header().Set("Content-Encoding", "gzip")
	w.Header().Set("Content-Length", strconv.Itoa(len(body.([]byte))))
	_, _ = w.Write(body.([]byte)) //nolint:gosec // An embedded file.
}
