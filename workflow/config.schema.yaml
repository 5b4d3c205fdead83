$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  dataset: {enum: [auto, observed, bundled]}
  # The command line gives some booleans and whole numbers as text.
  quick: {enum: [true, false, "true", "false"]}
  seed: {type: integer, minimum: 0}
  label: {type: [string, integer], pattern: "^(?!(.*-)?quick$)([A-Za-z0-9][A-Za-z0-9_-]*)?$"}
  own_data:
    type: array
    items:
      type: object
      required: [file]
      additionalProperties: false
      properties:
        file: {type: string}
        slow: {type: array, items: {type: string}}
        columns: {type: array, items: {type: string}}
        sheet: {type: string}
        encoding: {type: string}
        separator: {type: string}
        decimal: {enum: [".", ","]}
        frequency: {enum: [annual, quarterly]}
        header: {type: [integer, string], pattern: "^[0-9]+$"}
        start: {type: [integer, string]}
        missing: {type: [number, string]}
  samples:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        first: {type: [integer, string]}
        last: {type: [integer, string]}
