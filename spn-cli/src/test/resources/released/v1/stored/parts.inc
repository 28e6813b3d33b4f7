let works = #"Out of \"order\"\u0009\\" == 0
