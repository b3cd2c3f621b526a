name: Pages

on:
  push:
    branches: [main]
    paths: ["results/**", .github/workflows/pages.yml]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency:
  group: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - name: Check each file against the data package
        working-directory: results
        run: |
          jq -r '.resources[] | "\(.hash | ltrimstr("sha256:"))  \(.path)"' datapackage.json |
            sha256sum --check --quiet
      - uses: actions/upload-pages-artifact@v5
        with:
          path: results
      - id: deployment
        uses: actions/deploy-pages@v5
