"""The report's figures. Each module yields `Plot`s, which `style.save` draws."""
