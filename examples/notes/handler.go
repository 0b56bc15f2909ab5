package main

import (
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"net/http"
	"strings"
	"time"
	"unicode/utf8"
)

//go:embed page.html style.css
var files embed.FS

func newHandler() http.Handler {
	page := template.Must(template.ParseFS(files, "page.html"))
	var notes board
	show := func(w http.ResponseWriter, r *http.Request, status int, problem string) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.Header().Set("Cache-Control", "no-store")
		w.WriteHeader(status)
		_ = page.Execute(w, map[string]any{
			"Me": caller(r), "Notes": notes.list(), "MaxLength": maxNoteLength,
			"Problem": problem, "Draft": r.PostForm.Get("text"),
		})
	}

	mux := http.NewServeMux()
	mux.HandleFunc("GET /", func(w http.ResponseWriter, r *http.Request) {
		show(w, r, http.StatusOK, "")
	})
	mux.HandleFunc("POST /notes", func(w http.ResponseWriter, r *http.Request) {
		r.Body = http.MaxBytesReader(w, r.Body, 64<<10)
		text := strings.TrimSpace(strings.ReplaceAll(r.PostFormValue("text"), "\r\n", "\n"))
		if text == "" || utf8.RuneCountInString(text) > maxNoteLength {
			show(w, r, http.StatusBadRequest, fmt.Sprintf("Write between 1 and %d characters.", maxNoteLength))
			return
		}
		notes.add(note{Text: text, Author: caller(r), Written: time.Now().UTC()})
		http.Redirect(w, r, "/", http.StatusSeeOther)
	})
	mux.HandleFunc("GET /api/notes", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(map[string]any{"notes": notes.list()})
	})
	mux.Handle("GET /style.css", http.FileServerFS(files))
	return mux
}
