package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/coder/websocket"
)

// leavers is how many of the sockets are one person's.
const leavers = 5

// sockets holds WebSockets open through the built-in proxy, disables one person, and times the end of theirs.
func (r *run) sockets(ctx context.Context) error {
	for i, w := range ways() {
		mark := len(r.undo)
		if err := r.socketsBy(ctx, w, idOf(r.small.people-1-i)); err != nil {
			return err
		}
		r.undoTo(mark)
	}
	return nil
}

func (r *run) socketsBy(ctx context.Context, w way, leaver string) error {
	server, err := r.serve(ctx, r.small)
	if err != nil {
		return err
	}
	owner, err := server.asOwner(ctx)
	if err != nil {
		return err
	}
	passes, err := r.small.issue(ctx, leavers, func(int) string { return leaver })
	if err != nil {
		return err
	}
	for i := range r.socketCount - leavers {
		passes = append(passes, r.small.passes[i%len(r.small.passes)])
	}
	var open []*websocket.Conn
	for _, p := range passes {
		options := &websocket.DialOptions{HTTPClient: newClient(), Host: p.host, HTTPHeader: headerOf(p.header[w])}
		conn, _, err := websocket.Dial(ctx, "ws://"+server.address+"/socket", options) //nolint:bodyclose // The connection owns it.
		if err != nil {
			return err
		}
		r.onExit(func() { _ = conn.CloseNow() })
		open = append(open, conn)
	}
	peak, err := server.peakDuring(func() error { return errors.Join(echo(ctx, open), sleep(ctx, 3*r.duration)) })
	if err != nil {
		return err
	}

	began := time.Now()
	if _, err := server.call(ctx, 200, "PUT", "/api/users/"+leaver, `{"active":false}`, owner); err != nil {
		return err
	}
	patient, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	for _, conn := range open[:leavers] {
		if _, _, err := conn.Read(patient); err == nil || patient.Err() != nil {
			return errors.New("a disabled person's WebSocket stayed open")
		}
	}
	took := time.Since(began)
	if err := echo(ctx, open[leavers:]); err != nil {
		return fmt.Errorf("someone else's WebSocket was closed: %w", err)
	}
	r.addMemory(fmt.Sprintf("memory with %d open WebSockets", r.socketCount), w, peak, 500)
	r.add(row{what: "one person's close, from the start of the call that disables them", by: w, measured: fmt.Sprintf("%.0f ms", milliseconds(took)), target: "≤ 1 s", met: took <= time.Second})
	return nil
}

func echo(ctx context.Context, open []*websocket.Conn) error {
	for _, conn := range open {
		if err := conn.Write(ctx, websocket.MessageText, []byte("hello")); err != nil {
			return err
		}
		if _, _, err := conn.Read(ctx); err != nil {
			return err
		}
	}
	return nil
}
