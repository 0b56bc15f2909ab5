package configfile

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail/smtp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (in *Installation) settings() *section {
	const key = "settings"
	return &section{
		key: key,
		load: func(ctx context.Context, _ string) ([]entry, error) {
			current, err := in.Settings.Load(ctx)
			return []entry{{id: key, fields: writable(reply.Settings(current), shapeOf(key))}}, err
		},
		defaults: func(object) object { return writable(reply.Settings(new(settings.Defaults())), shapeOf(key)) },
		save: func(ctx context.Context, _ *entry, _, plain object) (string, error) {
			_, err := in.Settings.Update(ctx, edit.Settings(convert[api.UpdateSettingsRequest](plain)))
			return key, err
		},
	}
}

func (in *Installation) email() *section {
	const key = "email"
	return &section{
		key: key,
		load: func(ctx context.Context, _ string) ([]entry, error) {
			current, err := in.Mail.Get(ctx)
			if current.Host == "" {
				return nil, err
			}
			fields := writable(reply.Email(current), shapeOf(key))
			in.storedSecret(fields, "password", current.SealedPassword, func() (string, error) { return in.Secret.Open(mail.Document, current.SealedPassword) })
			return []entry{{id: key, fields: fields}}, err
		},
		defaults: func(object) object { return object{"port": mail.DefaultPort, "security": smtp.StartTLS} },
		save: func(ctx context.Context, _ *entry, _, plain object) (string, error) {
			request := convert[api.UpdateEmailSettingsRequest](plain)
			_, err := in.Mail.Update(ctx, request.Password, edit.Email(request))
			return key, err
		},
		remove: func(ctx context.Context, _ *entry) error { return in.Mail.TurnOff(ctx) },
	}
}

func (in *Installation) directory() *section {
	const key = "directory"
	return &section{
		key: key,
		load: func(ctx context.Context, _ string) ([]entry, error) {
			current, err := in.Directory.Get(ctx)
			if !current.Configured() {
				return nil, err
			}
			fields := writable(reply.Directory(current), shapeOf(key))
			in.storedSecret(fields, "bind_password", current.SealedPassword, func() (string, error) { return in.Secret.Open(directory.Document, current.SealedPassword) })
			return []entry{{id: key, fields: fields}}, err
		},
		defaults: func(object) object { return object{"default_role": string(role.User)} },
		complete: func(wanted object, was *entry) []string {
			lowerRole(wanted, was, "default_role")
			return nil
		},
		save: func(ctx context.Context, _ *entry, _, plain object) (string, error) {
			return key, in.Directory.Update(ctx, edit.Directory(convert[api.DirectoryRequest](plain)))
		},
		remove: func(ctx context.Context, _ *entry) error { return in.Directory.TurnOff(ctx, account.SystemActor()) },
	}
}
