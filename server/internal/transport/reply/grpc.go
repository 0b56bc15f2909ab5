package reply

import (
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/headers"
)

// GRPC writes a refusal as a gRPC call's only frame. Its HTTP status is 200, so it is never the answer to a proxy's check.
func GRPC(w http.ResponseWriter, f *apperr.Error) {
	DescribeBody(w.Header(), "application/grpc")
	SetGRPCStatus(w.Header(), f)
	w.WriteHeader(http.StatusOK)
}

// SetGRPCStatus puts an error into the headers or trailers that end a call.
func SetGRPCStatus(h http.Header, f *apperr.Error) {
	h.Set("Grpc-Status", grpcCode(Status(f.Code)))
	h.Set("Grpc-Message", headers.Encode(strings.TrimSpace(f.Message)))
}

func grpcCode(status int) string {
	const invalidArgument, permissionDenied, internal, unavailable, unauthenticated = "3", "7", "13", "14", "16"
	switch status {
	case http.StatusBadRequest:
		return invalidArgument
	case http.StatusUnauthorized:
		return unauthenticated
	case http.StatusForbidden:
		return permissionDenied
	case http.StatusBadGateway, http.StatusServiceUnavailable:
		return unavailable
	}
	return internal
}
