# A paper's spec.yaml. docs/adding-a-paper.md explains each key.
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
required:
  [title, citation, says, headline, frequency, series, settings, steps, variants, tables, figures, claims]
properties:
  title: {type: string}
  citation: {type: string}
  says: {type: string}
  stand_in: {type: string}
  headline:
    type: object
    additionalProperties: false
    required: [table, figure]
    properties: {table: {type: string}, figure: {type: string}}
  labels: {type: object, additionalProperties: {type: string}}
  frequency: {enum: [annual, quarterly]}
  series: {$ref: "#/$defs/names"}
  settings: {type: object, required: [first, last]}
  quick: {type: object}
  steps:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [memory_mb, minutes]
      properties:
        for_each: {type: object, additionalProperties: {type: string}}
        needs: {$ref: "#/$defs/names"}
        main_only: {type: boolean}
        memory_mb: {type: integer}
        minutes: {type: integer}
  every_variant: {type: object}
  variant_jobs: {type: integer, minimum: 1}
  variants:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [description, settings]
      properties:
        description: {type: string}
        settings: {type: object}
        steps: {$ref: "#/$defs/names"}
        other_period: {type: boolean}
  reconstruction:
    type: object
    additionalProperties: false
    required: [description, settings]
    properties:
      description: {type: string}
      settings: {type: object}
      steps: {$ref: "#/$defs/names"}
  tables: {$ref: "#/$defs/exhibits"}
  figures: {$ref: "#/$defs/exhibits"}
  claims:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [statement, rule]
      properties:
        statement: {type: string}
        rule: {type: string}
        headline: {type: boolean}
        rule_revised: {type: string}
        subject: {$ref: "#/$defs/names"}
        untestable: {type: string}
        unaffected_by: {$ref: "#/$defs/names"}
$defs:
  names: {type: array, items: {type: string}}
  exhibits:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [title]
      properties:
        title: {type: string}
        series: {$ref: "#/$defs/names"}
        stand_in: {type: string}
        diagnostic: {type: boolean}
