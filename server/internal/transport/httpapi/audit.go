package httpapi

import (
	"context"
	"io"
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func auditFilter(p api.ExportAuditParams) (audit.Filter, error) {
	if outcome := value(p.Outcome); outcome != "" && !outcome.Valid() {
		return audit.Filter{}, apperr.Invalid("outcome", "outcome is success or failure.")
	}
	return audit.Filter{
		Action: value(p.Action), Outcome: string(value(p.Outcome)), From: value(p.From), To: value(p.To),
		Actor: strings.TrimSpace(value(p.Actor)), Target: strings.TrimSpace(value(p.Target)), UserID: value(p.UserID),
	}, nil
}

func (h handlers) ListAudit(ctx context.Context, req api.ListAuditRequestObject) (api.ListAuditResponseObject, error) {
	p := req.Params
	limit, err := pageSize(p.Limit)
	if err != nil {
		return nil, err
	}
	filter, err := auditFilter(api.ExportAuditParams{Action: p.Action, Outcome: p.Outcome, Actor: p.Actor, Target: p.Target, UserID: p.UserID, From: p.From, To: p.To})
	if err != nil {
		return nil, err
	}
	events, next, err := h.Audit.List(ctx, filter, value(p.Cursor), limit)
	return api.ListAudit200JSONResponse{
		NextCursor: optional(next), Actions: each(audit.Actions(), func(a audit.Action) string { return string(a) }),
		Events: each(events, func(e audit.Event) api.AuditEvent {
			return api.AuditEvent{
				ID: e.ID, Time: reply.Time(e.Time), Action: string(e.Action), Outcome: api.Outcome(e.Outcome),
				ActorType: e.ActorType, ActorID: e.ActorID, ActorName: e.ActorName, KeyID: e.KeyID, KeyName: e.KeyName,
				TargetType: e.TargetType, TargetID: e.TargetID, TargetName: e.TargetName, IPAddress: e.IPAddress, Detail: e.Detail, Count: &e.Count,
				OwnerID: optional(e.OwnerID),
			}
		}),
	}, err
}

func (h handlers) ExportAudit(ctx context.Context, req api.ExportAuditRequestObject) (api.ExportAuditResponseObject, error) {
	filter, err := auditFilter(req.Params)
	return auditExport(func(w http.ResponseWriter) error {
		w.Header().Set("Content-Type", "text/csv; charset=utf-8")
		w.Header().Set("Content-Disposition", `attachment; filename="stagedoor-audit.csv"`)
		return h.Audit.Export(ctx, filter, guardedWriter{w, func() error { return h.readmit(ctx) }})
	}), err
}

// guardedWriter asks before each write, so that a long reply ends with its caller's authority.
type guardedWriter struct {
	w     io.Writer
	check func() error
}

func (g guardedWriter) Write(p []byte) (int, error) {
	if err := g.check(); err != nil {
		return 0, err
	}
	return g.w.Write(p)
}

type auditExport func(http.ResponseWriter) error

func (e auditExport) VisitExportAuditResponse(w http.ResponseWriter) error { return e(w) }
