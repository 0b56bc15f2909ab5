package checkup

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// ReachPortal asks the public URL what it takes itself for. base is the path of Stagedoor's own pages.
func ReachPortal(ctx context.Context, transport http.RoundTripper, portal *url.URL, base string) Finding {
	f := Finding{Kind: PublicURL, Level: Problem, Subject: "public URL"}
	switch status, believed, err := askPortal(ctx, transport, portal.Scheme+"://"+portal.Host+base+"/api/auth/options"); {
	case err != nil:
		f.Message = fmt.Sprintf("%s cannot be reached from here (%v); start the server, and check --public-url, DNS, the certificate and any proxy in front", portal, err)
	case status == http.StatusServiceUnavailable:
		f.Message = fmt.Sprintf("%s answers 503; the server is down behind its proxy, or cannot reach its database", portal)
	case believed == "":
		f.Message = fmt.Sprintf("%s answers with status %d, but not as Stagedoor; pass serve's --upstream here too, and have any proxy pass the path on unstripped", portal, status)
	case believed != portal.String():
		f.Message = fmt.Sprintf("the server at %s believes that it is at %.200s, so its links lead there; set its --public-url", portal, believed)
	default:
		f.Level, f.Message = Fine, portal.String()+" answers"
	}
	return f
}

func askPortal(ctx context.Context, transport http.RoundTripper, target string) (status int, believed string, err error) {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, target, nil)
	if err != nil {
		return 0, "", err
	}
	res, err := transport.RoundTrip(req)
	if err != nil {
		return 0, "", err
	}
	defer res.Body.Close()
	var options struct {
		PublicURL string `json:"public_url"`
	}
	_ = json.NewDecoder(io.LimitReader(res.Body, 1<<20)).Decode(&options)
	return res.StatusCode, options.PublicURL, nil
}

// PlainHTTP has a finding if the public URL leads over a network without TLS.
func PlainHTTP(portal *url.URL) []Finding {
	if portal.Scheme != "http" || origin.IsLoopback(portal.Hostname()) {
		return nil
	}
	return []Finding{{Kind: PublicURL, Level: Note, Subject: "public URL", Message: "over plain http, passwords and cookies can be read on the network, and passkeys do not work"}}
}
