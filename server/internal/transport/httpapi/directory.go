package httpapi

import (
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) directoryView(ctx context.Context) (api.Directory, error) {
	s, err := h.SignIn.Directory.Get(ctx)
	last, lastErr := h.SignIn.Directory.LastSync(ctx)
	view := reply.Directory(s)
	view.Kinds = each(ldap.Kinds(), func(kind string) api.DirectoryDefaults {
		d := ldap.Defaults(kind)
		return api.DirectoryDefaults{
			Kind:       api.DirectoryKind(kind),
			UserFilter: d.UserFilter, DisabledFilter: d.DisabledFilter, GroupFilter: d.GroupFilter,
			IDAttribute: d.IDAttribute, UsernameAttribute: d.UsernameAttribute, EmailAttribute: d.EmailAttribute,
			NameAttribute: d.NameAttribute, GroupNameAttribute: d.GroupNameAttribute, MemberAttribute: d.MemberAttribute,
		}
	})
	if last != nil {
		view.LastSync = new(syncView(last))
	}
	return view, errors.Join(err, lastErr)
}

func (h handlers) GetDirectory(ctx context.Context, _ api.GetDirectoryRequestObject) (api.GetDirectoryResponseObject, error) {
	view, err := h.directoryView(ctx)
	return api.GetDirectory200JSONResponse(view), err
}

func (h handlers) UpdateDirectory(ctx context.Context, req api.UpdateDirectoryRequestObject) (api.UpdateDirectoryResponseObject, error) {
	if err := h.SignIn.Directory.Update(ctx, edit.Directory(*req.Body)); err != nil {
		return nil, err
	}
	view, err := h.directoryView(ctx)
	return api.UpdateDirectory200JSONResponse(view), err
}

func (h handlers) DeleteDirectory(ctx context.Context, _ api.DeleteDirectoryRequestObject) (api.DeleteDirectoryResponseObject, error) {
	return api.DeleteDirectory204Response{}, h.SignIn.Directory.TurnOff(ctx, callOf(ctx).Actor())
}

func (h handlers) TestDirectory(ctx context.Context, req api.TestDirectoryRequestObject) (api.TestDirectoryResponseObject, error) {
	trial, err := h.SignIn.Directory.Try(ctx, edit.Directory(value(req.Body)))
	return api.TestDirectory200JSONResponse{
		Ok: trial.Step == "", Step: trial.Step, Message: trial.Message, PeopleCount: trial.People, DisabledCount: trial.Disabled, GroupCount: trial.Groups,
		Groups: orEmpty(trial.SomeGroups), People: each(trial.SomePeople, func(p directory.Sample) api.DirectoryPerson {
			return api.DirectoryPerson{Dn: p.DN, Username: p.Username, Email: p.Email, DisplayName: p.Name, Groups: orEmpty(p.Groups)}
		}),
	}, err
}

func syncView(r *directory.Report) api.SyncReport {
	return api.SyncReport{
		DryRun: r.DryRun, FinishedAt: reply.Time(r.FinishedAt), Error: r.Error, People: r.People, WaitingReason: r.WaitingReason, ProblemCount: r.ProblemCount,
		Added: r.Counts[directory.Add], Updated: r.Counts[directory.Update], Disabled: r.Counts[directory.Disable], Enabled: r.Counts[directory.Enable], Waiting: r.Counts[directory.Wait],
		Changes: each(r.Changes, func(c directory.Change) api.SyncChange {
			return api.SyncChange{Action: c.Action, Username: c.Username, Detail: c.Detail}
		}),
		Problems: each(r.Problems, func(p directory.Problem) api.SyncProblem {
			return api.SyncProblem{Entry: p.Entry, Message: p.Message, GroupID: optional(p.GroupID)}
		}),
	}
}

func (h handlers) SyncDirectory(ctx context.Context, req api.SyncDirectoryRequestObject) (api.SyncDirectoryResponseObject, error) {
	b := value(req.Body)
	// Hanging up must not leave the job half done.
	report, err := h.SignIn.Directory.Sync(context.WithoutCancel(ctx), directory.Options{DryRun: value(b.DryRun), DisableMissing: value(b.DisableMissing)})
	if err != nil {
		return nil, err
	}
	return api.SyncDirectory200JSONResponse(syncView(report)), nil
}
