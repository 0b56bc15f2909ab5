package schema

import "encoding/json"

type object = map[string]any

// JSON returns the file's JSON Schema, in draft 7, which every editor knows.
func JSON() ([]byte, error) {
	root := File().json()
	root["$schema"], root["title"], root["minProperties"] = "http://json-schema.org/draft-07/schema#", "Stagedoor's configuration file", 1
	root["definitions"] = object{"secret": object{
		"type": Object, "additionalProperties": false, "minProperties": 1, "maxProperties": 1,
		"properties": object{
			"env":    object{"type": String, "pattern": VariablePattern, "description": "The environment variable that holds it."},
			"file":   object{"type": String, "minLength": 1, "description": "The file that holds it. A relative path starts at this file's folder."},
			"stored": object{"const": true, "description": "Keep the one that is stored, and fail if there is none."},
		},
	}}
	text, err := json.MarshalIndent(root, "", "  ")
	return append(text, '\n'), err
}

// VariablePattern matches the name of an environment variable.
const VariablePattern = `^[A-Za-z_][A-Za-z0-9_]*$`

func (s *Shape) json() object {
	out, named := s.plainJSON(), object{"$ref": "#/definitions/secret"}
	switch {
	case s.OrText:
		out = object{"oneOf": []object{out, named}}
	case s.Secret:
		out = object{"allOf": []object{named}}
	case s.OrName:
		out = object{"oneOf": []object{{"type": String}, out}}
	}
	if s.Description != "" {
		out["description"] = s.Description
	}
	return out
}

func (s *Shape) plainJSON() object {
	out := object{"type": s.Type}
	set := func(keyword string, value any, present bool) {
		if present {
			out[keyword] = value
		}
	}
	set("enum", s.Enum, s.Enum != nil)
	set("enum", s.Choices, s.Choices != nil)
	set("required", s.Required, s.Required != nil)
	set("minimum", s.Minimum, s.Minimum != nil)
	set("maximum", s.Maximum, s.Maximum != nil)
	set("maxItems", s.MaxItems, s.MaxItems > 0)
	set("maxLength", s.MaxLength, s.MaxLength > 0)
	switch {
	case s.Items != nil:
		out["items"] = s.Items.json()
	case s.Values != nil:
		out["additionalProperties"] = s.Values.json()
	case s.Fields != nil:
		properties := object{}
		for _, f := range s.Fields {
			properties[f.Name] = f.json()
		}
		out["properties"], out["additionalProperties"] = properties, false
	}
	return out
}
