package httpapi

import (
	"errors"
	"reflect"
	"strings"

	"github.com/gin-gonic/gin"
	"github.com/go-playground/validator/v10"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// bodyValidator checks bodies against the validate tags that the contract carries.
type bodyValidator struct{ *validator.Validate }

func newValidator() bodyValidator {
	v := validator.New()
	v.RegisterTagNameFunc(func(field reflect.StructField) string {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		return name
	})
	// Generated enum types know their own values. This fails only for an empty tag name.
	_ = v.RegisterValidation("enum", func(field validator.FieldLevel) bool {
		enum, ok := field.Field().Interface().(interface{ Valid() bool })
		return ok && enum.Valid()
	})
	return bodyValidator{v}
}

func (v bodyValidator) middleware(next api.StrictHandlerFunc, _ string) api.StrictHandlerFunc {
	return func(c *gin.Context, request any) (any, error) {
		body := reflect.ValueOf(request).FieldByName("Body")
		if body.IsValid() && !body.IsNil() {
			if problems, ok := errors.AsType[validator.ValidationErrors](v.Struct(body.Interface())); ok {
				return nil, describeProblems(problems)
			}
		}
		// Gin reuses its contexts, and the database driver can hold on to one past the handler.
		return next(c.Copy(), request)
	}
}

func describeProblems(problems validator.ValidationErrors) error {
	err := &apperr.Error{Code: apperr.InvalidRequest, Fields: map[string]string{}}
	for _, problem := range problems {
		text := problem.Field() + " " + describeRule(problem) + "."
		err.Fields[problem.Field()] = text
		err.Message = strings.TrimSpace(err.Message + " " + text)
	}
	return err
}

func describeRule(problem validator.FieldError) string {
	unit := map[reflect.Kind]string{reflect.String: " characters", reflect.Slice: " entries"}[problem.Kind()]
	switch problem.Tag() {
	case "required", "required_without":
		return "is required"
	case "min":
		return "must be at least " + problem.Param() + unit
	case "max":
		return "must be at most " + problem.Param() + unit
	case "startswith":
		return "must start with " + problem.Param()
	default:
		return "must be one of the values that the contract at api/openapi.yaml lists"
	}
}
