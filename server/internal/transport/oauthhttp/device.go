package oauthhttp

import (
	"net/http"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
)

// device gives no link with the code in it: typing the code is what shows that the person can see the device.
func (h *Handler) device(w http.ResponseWriter, r *http.Request) error {
	client, params, err := h.client(r)
	if err != nil {
		return err
	}
	deviceCode, userCode, err := h.Provider.StartDevice(r.Context(), client, params, oauth.Visitor{IP: h.Site.ClientIP(r), Address: h.Site.KnownAddress(r)})
	if err == nil {
		writeJSON(w, http.StatusOK, api.DeviceAuthorization{
			DeviceCode: deviceCode, UserCode: userCode, VerificationURI: h.Site.URL("/device"),
			ExpiresIn: int64(oauth.DeviceCodeLife.Seconds()), Interval: int64(oauth.PollInterval.Seconds()),
		})
	}
	return err
}
