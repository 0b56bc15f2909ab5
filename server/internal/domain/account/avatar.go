package account

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account/picture"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// SetAvatar stores an uploaded picture, shrunk and stripped of its metadata.
func (s *Service) SetAvatar(ctx context.Context, id string, upload []byte) error {
	select {
	case s.decoding <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	data, err := func() ([]byte, error) {
		defer func() { <-s.decoding }()
		return picture.Normalize(upload)
	}()
	if err != nil {
		return err
	}
	return s.saveAvatar(ctx, id, data, secret.Token(8), "picture set")
}

// RemoveAvatar removes a person's picture.
func (s *Service) RemoveAvatar(ctx context.Context, id string) error {
	return s.saveAvatar(ctx, id, nil, "", "picture removed")
}

// Avatar returns a person's picture and its media type.
func (s *Service) Avatar(ctx context.Context, id string) (data []byte, mediaType string, err error) {
	data, err = s.store.Avatar(ctx, id)
	if data == nil && err == nil {
		err = apperr.New(apperr.NotFound, "There is no such picture.")
	}
	return data, picture.MediaType(data), err
}

func (s *Service) saveAvatar(ctx context.Context, id string, data []byte, version, detail string) error {
	return s.with(ctx, id, func(ctx context.Context, u *User) error {
		u.AvatarVersion = version
		if err := s.store.SaveUser(ctx, u); err != nil {
			return err
		}
		if err := s.store.SaveAvatar(ctx, id, data); err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.UserUpdate, detail, u.Target())
	})
}
