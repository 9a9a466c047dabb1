# The report's style sheet, compiled into the command as a string.

REPORT_STYLE = $(BUILD)/obj/report_style

COMMAND_OBJECTS += $(REPORT_STYLE).o
$(COMMAND): $(REPORT_STYLE).o

$(REPORT_STYLE).c: src/write/report/report.css
	@mkdir -p $(@D)
	{ echo 'const unsigned char REPORT_STYLE[] = {'; od -An -v -tu1 $< | sed 's/[0-9][0-9]*/&,/g'; \
	  echo '0};'; } > $@

$(REPORT_STYLE).o: $(REPORT_STYLE).c
	$(CC) $(CPPFLAGS) $(CFLAGS) -c $< -o $@
