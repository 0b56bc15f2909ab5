package audit

import (
	"cmp"
	"context"
)

// Kinds of Actor.
const (
	ByUser      = "user"
	ByKey       = "key"
	ByProgram   = "program"
	ByDirectory = "directory"
	BySystem    = "system"
	ByCLI       = "cli"
	ByAnonymous = "anonymous"
)

// Actor is who the log names as behind a call. It travels in the context, and only describes:
// rules that depend on who is acting take an account.Actor as an argument.
type Actor struct {
	Type, ID, Name string
	// KeyID is set for an API key, and for a session that was opened with one. For a program it is the grant's id.
	KeyID, KeyName string
	IP             string
}

type actorKey struct{}

// WithActor returns a context whose changes are recorded as the actor's.
func WithActor(ctx context.Context, actor Actor) context.Context {
	return context.WithValue(ctx, actorKey{}, actor)
}

// AsUser returns a context in which a person who has just proved themselves is the actor.
func AsUser(ctx context.Context, id, name string) context.Context {
	return WithActor(ctx, Actor{Type: ByUser, ID: id, Name: name, IP: ActorOf(ctx).IP})
}

// ActorOf returns the context's actor, by default an anonymous one.
func ActorOf(ctx context.Context) Actor {
	actor, _ := ctx.Value(actorKey{}).(Actor)
	actor.Type = cmp.Or(actor.Type, ByAnonymous)
	return actor
}

// CLICreator is the author of what a command made.
const CLICreator = "(cli)"

// Creator is what a record made in this context shows as its author. No username has brackets.
func Creator(ctx context.Context) string {
	actor := ActorOf(ctx)
	if actor.Type == ByCLI {
		return CLICreator
	}
	return cmp.Or(actor.Name, "(setup)")
}
