- name: Manual
  href: ../../README.md
- name: API
  href: ../../artifacts/docfx/api/
