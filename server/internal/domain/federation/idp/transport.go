package idp

import (
	"net/http"
	"time"
)

const maxReply = 1 << 20

func newHTTPClient() *http.Client {
	return &http.Client{
		Timeout: 10 * time.Second,
		Transport: bounded{&http.Transport{
			Proxy: http.ProxyFromEnvironment, IdleConnTimeout: 30 * time.Second, MaxResponseHeaderBytes: 64 << 10,
		}},
		CheckRedirect: func(_ *http.Request, via []*http.Request) error {
			// Following would hand the client secret or a token to an address that nobody configured.
			if first := via[0]; first.Method != http.MethodGet || first.Header.Get("Authorization") != "" || len(via) > 3 {
				return http.ErrUseLastResponse
			}
			return nil
		},
	}
}

// bounded limits replies, some of which the libraries read whole.
type bounded struct{ http.RoundTripper }

func (b bounded) RoundTrip(r *http.Request) (*http.Response, error) {
	reply, err := b.RoundTripper.RoundTrip(r)
	if err == nil {
		reply.Body = http.MaxBytesReader(nil, reply.Body, maxReply)
	}
	return reply, err
}
