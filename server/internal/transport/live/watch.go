package live

import (
	"context"
	"errors"
	"time"

	"github.com/zishang520/socket.io/servers/socket/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

const (
	warnBefore = 5 * time.Minute
	checkEvery = 400 * time.Millisecond
)

// watch sends the session's events until it ends or the client leaves.
func (s *Server) watch(ctx context.Context, client *socket.Socket, caller credential.Caller) {
	ticker := time.NewTicker(checkEvery)
	defer ticker.Stop()
	ending := func(c credential.Caller) bool { return !c.ExpiresAt.IsZero() && c.ExpiresAt.Sub(s.now()) <= warnBefore }
	var warned time.Time
	for client.Connected() {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		current, err := s.credentials.Watch(ctx, caller, false)
		if err == nil && ending(current) && current.Extendable {
			// The session may be in use on another instance.
			current, err = s.credentials.Watch(ctx, current, true)
		}
		if errors.Is(err, credential.ErrDead) {
			message := "Your session has ended. Sign in again."
			if caller.Session == nil {
				message = "This API key no longer works. Use another."
			}
			_ = client.Emit("session:expired", map[string]any{"message": message})
			client.Disconnect(false)
			return
		} else if err != nil {
			// A database that does not answer signs nobody out.
			continue
		}
		caller = current
		notice := map[string]any{"expires_at": reply.Time(caller.ExpiresAt)}
		switch {
		case ending(caller) && caller.ExpiresAt.Sub(warned).Abs() > time.Second:
			warned = caller.ExpiresAt
			_ = client.Emit("session:expiring", notice)
		case !ending(caller) && !warned.IsZero():
			warned = time.Time{}
			_ = client.Emit("session:extended", notice)
		}
	}
}
