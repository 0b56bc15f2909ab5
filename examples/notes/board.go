package main

import (
	"sync"
	"time"
)

const (
	maxNotes      = 200
	maxNoteLength = 2000
)

type note struct {
	Text    string    `json:"text"`
	Author  person    `json:"author"`
	Written time.Time `json:"written_at"`
}

// board keeps the latest notes in memory, newest first.
type board struct {
	mu    sync.Mutex
	notes []note
}

func (b *board) add(n note) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.notes = append([]note{n}, b.notes[:min(len(b.notes), maxNotes-1)]...)
}

func (b *board) list() []note {
	b.mu.Lock()
	defer b.mu.Unlock()
	return append([]note{}, b.notes...)
}
