claims += verify/method/seamless.test verify/method/workspace.test verify/method/rules.test \
  verify/method/stages.test verify/method/exponent.test

# These look past the public header, and so have their own copies of the method.
verify_method_workspace_test_SOURCES = verify/method/workspace.c src/method/step.c
verify_method_workspace_test_CPPFLAGS = $(AM_CPPFLAGS)
verify_method_workspace_test_LDFLAGS = -static

verify_method_exponent_test_LDFLAGS = -static

verify_method_rules_test_SOURCES = verify/method/rules.c src/method/rules.c
verify_method_rules_test_CPPFLAGS = $(AM_CPPFLAGS)
verify_method_rules_test_LDFLAGS = -static

verify_method_stages_test_SOURCES = verify/method/stages.c src/method/classical.c \
  src/method/capacity.c
verify_method_stages_test_CPPFLAGS = $(AM_CPPFLAGS)
verify_method_stages_test_LDFLAGS = -static
