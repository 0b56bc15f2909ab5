package edit

import (
	"errors"
	"reflect"
	"strings"

	"github.com/go-playground/validator/v10"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Validator checks bodies against the validate tags that the contract carries.
type Validator struct{ tags *validator.Validate }

// NewValidator returns a Validator.
func NewValidator() Validator {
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
	return Validator{v}
}

// Check returns an invalid_request apperr that names each field at fault.
func (v Validator) Check(body any) error {
	if problems, ok := errors.AsType[validator.ValidationErrors](v.tags.Struct(body)); ok {
		return describeProblems(problems)
	}
	return nil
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
