package httpapi_test

import (
	"bytes"
	"image"
	"image/png"
	"math/rand/v2"
	"net/http"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// spoiledByWebP is a grainy picture for which the WebP encoder writes a file that nothing decodes.
func spoiledByWebP() *image.NRGBA {
	random := rand.New(rand.NewPCG(17, 0))
	img, spread := image.NewNRGBA(image.Rect(0, 0, 256, 256)), 1+20*random.Float64()
	for i := range img.Pix {
		if img.Pix[i] = byte(128 + spread*random.NormFloat64()); i%4 == 3 {
			img.Pix[i] = 255
		}
	}
	return img
}

func TestPictureIsServedAsTheTypeThatWasStored(t *testing.T) {
	s, owner := start(t)
	for want, img := range map[string]image.Image{"image/png": spoiledByWebP(), "image/webp": image.NewGray(image.Rect(0, 0, 8, 8))} {
		var upload bytes.Buffer
		apptest.Check(t, png.Encode(&upload, img))
		served := owner.Get(s.Origin() + owner.Upload("/api/auth/me/avatar", "avatar", upload.Bytes()).Want(200).Text("avatar_url")).Want(200)
		apptest.Equal(t, "Content-Type", served.Header.Get("Content-Type"), want)
		apptest.Equal(t, "contents", http.DetectContentType([]byte(served.Body)), want)
	}
}
