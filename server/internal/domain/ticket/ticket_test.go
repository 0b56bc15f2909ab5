package ticket_test

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func start(t *testing.T) (*apptest.Core, *ticket.Issuer[string]) {
	t.Parallel()
	c := apptest.NewCore(t)
	return c, ticket.NewIssuer[string](c.Store, c.Clock.Now, "test", time.Minute)
}

func issue(t *testing.T, issuer *ticket.Issuer[string], userID string) string {
	t.Helper()
	holder := ticket.ForStranger("address")
	if userID != "" {
		holder = ticket.ForUser(userID)
	}
	code, err := issuer.Issue(t.Context(), holder, "payload")
	apptest.Check(t, err)
	return code
}

func live(t *testing.T, issuer *ticket.Issuer[string], code string) bool {
	t.Helper()
	payload, err := issuer.Peek(t.Context(), code)
	apptest.Check(t, err)
	return payload != nil && *payload == "payload"
}

func TestOneOfManyRacingCallsRedeemsATicket(t *testing.T) {
	_, issuer := start(t)
	code := issue(t, issuer, "")
	var winners atomic.Int64
	var racers sync.WaitGroup
	for range 20 {
		racers.Go(func() {
			if payload, err := issuer.Redeem(t.Context(), code); err != nil {
				t.Error(err)
			} else if payload != nil {
				winners.Add(1)
			}
		})
	}
	racers.Wait()
	apptest.Equal(t, "winners", winners.Load(), 1)
}

func TestTicketLapses(t *testing.T) {
	c, issuer := start(t)
	code := issue(t, issuer, "")
	c.Clock.Advance(time.Minute - time.Microsecond)
	apptest.Equal(t, "just in time", live(t, issuer, code), true)
	c.Clock.Advance(time.Microsecond)
	apptest.Equal(t, "too late", live(t, issuer, code), false)
}

func TestTicketIsGoodOnlyForItsOwnKind(t *testing.T) {
	c, issuer := start(t)
	code := issue(t, issuer, "")
	payload, err := ticket.NewIssuer[string](c.Store, c.Clock.Now, "other", time.Minute).Redeem(t.Context(), code)
	apptest.Equal(t, "another kind, then its own", []any{payload == nil, err, live(t, issuer, code)}, "[true <nil> true]")
}

func TestSigningSomeoneOutVoidsOnlyTheirTickets(t *testing.T) {
	c, issuer := start(t)
	leaver, other := c.AddUser("leaver", role.User), c.AddUser("other", role.User)
	theirs, others := issue(t, issuer, leaver.ID), issue(t, issuer, other.ID)
	apptest.Check(t, c.Accounts.SignOut(t.Context(), leaver.ID, "", false))
	apptest.Equal(t, "live", []bool{live(t, issuer, theirs), live(t, issuer, others)}, "[false true]")
}

func TestOldestTicketsMakeRoomForTheNewest(t *testing.T) {
	c, issuer := start(t)
	user := c.AddUser("user", role.Readonly)
	others := issue(t, issuer, c.AddUser("other", role.User).ID)
	var codes []string
	apptest.Check(t, c.Store.Atomic(t.Context(), func(ctx context.Context) error {
		for i := range 201 {
			c.Clock.Advance(time.Millisecond)
			code, err := issuer.Issue(ctx, ticket.ForSession(user.ID, fmt.Sprint(i)), "payload")
			if codes = append(codes, code); err != nil {
				return err
			}
		}
		return nil
	}))
	apptest.Equal(t, "live: the oldest, the next, the newest, someone else's",
		[]bool{live(t, issuer, codes[0]), live(t, issuer, codes[1]), live(t, issuer, codes[200]), live(t, issuer, others)}, []bool{false, true, true, true})
}

func TestStrangersShareOneBoundWhateverTheirAddresses(t *testing.T) {
	c, issuer := start(t)
	first := issue(t, issuer, "")
	for i, wantLive := range []bool{true, true, false} {
		later := ticket.Ticket{Hash: fmt.Sprint(i), Kind: "test", Holder: fmt.Sprint(i), ExpiresAt: c.Clock.Now().Add(time.Hour)}
		apptest.Check(t, c.Store.AddTicket(t.Context(), later, ticket.Room{HolderBytes: 1000, Count: 3}))
		apptest.Equal(t, "the first is live", live(t, issuer, first), wantLive)
	}
}
