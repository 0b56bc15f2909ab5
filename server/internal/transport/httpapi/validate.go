package httpapi

import (
	"reflect"

	"github.com/gin-gonic/gin"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
)

type bodyValidator struct{ edit.Validator }

func newValidator() bodyValidator { return bodyValidator{edit.NewValidator()} }

func (v bodyValidator) middleware(next api.StrictHandlerFunc, _ string) api.StrictHandlerFunc {
	return func(c *gin.Context, request any) (any, error) {
		body := reflect.ValueOf(request).FieldByName("Body")
		if body.IsValid() && !body.IsNil() {
			if err := v.Check(body.Interface()); err != nil {
				return nil, err
			}
		}
		// Gin reuses its contexts, and the database driver can hold on to one past the handler.
		return next(c.Copy(), request)
	}
}
