package gate

import (
	"context"
	"time"
)

const contactEvery = time.Minute

// Contact is the last time that a proxy asked about an app.
type Contact struct {
	AppID, Proxy string
	SeenAt       time.Time
}

// BuiltInProxy is the Proxy of a request that Stagedoor passes on itself. It is noted only for OpenID clients.
const BuiltInProxy = "built-in"

// NoteContact remembers, at most once a minute, that a proxy asked about an app.
func (s *Service) NoteContact(app *App, proxy string) {
	last, now := &s.tallyOf(app.ID).contacted, s.now()
	if at := last.Load(); now.Sub(time.Unix(at, 0)) >= contactEvery && last.CompareAndSwap(at, now.Unix()) {
		s.contacts.Add(app.ID, Contact{AppID: app.ID, Proxy: proxy, SeenAt: now})
	}
}

// LastContact returns nil if no proxy has ever asked about the app.
func (s *Service) LastContact(ctx context.Context, id string) (*Contact, error) {
	s.contacts.Flush(ctx)
	return s.store.Contact(ctx, id)
}

// LastContacts returns them for every app that has one, by its id.
func (s *Service) LastContacts(ctx context.Context) (map[string]*Contact, error) {
	s.contacts.Flush(ctx)
	contacts, err := s.store.Contacts(ctx)
	byApp := map[string]*Contact{}
	for i := range contacts {
		byApp[contacts[i].AppID] = &contacts[i]
	}
	return byApp, err
}
