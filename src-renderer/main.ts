document.body.textContent = 'Sidewall';
