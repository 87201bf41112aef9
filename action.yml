name: pcheck
description: Check the parts around lithium battery protector ICs against their datasheets
branding: {icon: battery-charging, color: green}
inputs:
  paths:
    description: Designs or folders to check, one on each line
    default: .
  fail-on:
    description: The least severe finding that fails the job (error, warning or never)
    default: error
  config:
    description: A config to use in place of the nearest pcheck.yaml
  sarif:
    description: A file to write a SARIF report to
  html:
    description: A file to write the review page to
  args:
    description: Further options, separated by spaces, such as --worst-case
outputs:
  exit-code:
    description: 0 for a pass, 1 for findings, 2 if something could not be checked
    value: ${{ steps.check.outputs.exit-code }}
runs:
  using: composite
  steps:
    - id: check
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action.sh"
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_SARIF: ${{ inputs.sarif }}
        INPUT_HTML: ${{ inputs.html }}
        INPUT_ARGS: ${{ inputs.args }}
