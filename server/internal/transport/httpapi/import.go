package httpapi

import (
	"context"
	"encoding/json"
	"mime/multipart"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) planImport(ctx context.Context, form *multipart.Reader) (*account.ImportPlan, error) {
	data, opts, err := readImportForm(form)
	if err != nil {
		return nil, err
	}
	return h.Accounts.PlanImport(ctx, callOf(ctx).Actor(), data, opts)
}

func (h handlers) PreviewImport(ctx context.Context, req api.PreviewImportRequestObject) (api.PreviewImportResponseObject, error) {
	plan, err := h.planImport(ctx, req.Body)
	if err != nil {
		return nil, err
	}
	return api.PreviewImport200JSONResponse(importReport(plan, shownRows)), nil
}

func (h handlers) ImportUsers(ctx context.Context, req api.ImportUsersRequestObject) (api.ImportUsersResponseObject, error) {
	plan, err := h.planImport(ctx, req.Body)
	if err != nil {
		return nil, err
	}
	return importStream(func(w http.ResponseWriter) error { return h.streamImport(ctx, w, plan) }), plan.Err()
}

type importStream func(http.ResponseWriter) error

func (s importStream) VisitImportUsersResponse(w http.ResponseWriter) error { return s(w) }

// streamImport writes progress from its own goroutine, so a slow reader cannot hold up the transaction.
func (h handlers) streamImport(ctx context.Context, w http.ResponseWriter, plan *account.ImportPlan) error {
	w.Header().Set("Content-Type", "application/x-ndjson")
	w.Header().Set("X-Accel-Buffering", "no")
	out, total := json.NewEncoder(w), len(plan.New)
	var done atomic.Int64
	finished := make(chan struct{})
	var reporter sync.WaitGroup
	reporter.Go(func() {
		for {
			_ = out.Encode(api.ImportProgress{Done: int(done.Load()), Total: total})
			_ = http.NewResponseController(w).Flush()
			select {
			case <-finished:
				return
			case <-time.After(250 * time.Millisecond):
			}
		}
	})
	passwords, err := func() (string, error) {
		defer reporter.Wait()
		defer close(finished)
		return h.Accounts.Import(ctx, plan, func(n, _ int) { done.Store(int64(n)) })
	}()
	if err != nil {
		h.Log.WarnContext(ctx, "import failed", "error", err)
		return out.Encode(api.ImportProgress{Total: total, Error: new(reply.Body(reply.Public(err)))})
	}
	report := importReport(plan, shownSkipped)
	report.PasswordsCsv = optional(passwords)
	return out.Encode(api.ImportProgress{Done: total, Total: total, Result: &report})
}
